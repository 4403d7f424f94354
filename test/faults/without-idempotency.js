// Preloaded with `--import`, this takes idempotency out of the build as Node loads it.
import { register } from 'node:module';
import { isMainThread } from 'node:worker_threads';

const CUTS = {
  'dist/api/http/route.js': ['if (!key)', 'if (true)'],
  'dist/gateways/resend/mailer.js': [
    'idempotencyKey: request.key',
    'idempotencyKey: `${Math.random()}`',
  ],
  'dist/ledger/stripe/apply-one-off.js': [
    'const { found, invoiceId } =',
    'oneOff = { ...oneOff, key: `${Math.random()}` }; const { found, invoiceId } =',
  ],
};

export async function load(url, context, next) {
  const loaded = await next(url, context);
  const [, [from, to] = []] = Object.entries(CUTS).find(([file]) => url.endsWith(file)) ?? [];
  if (!from) return loaded;
  if (!String(loaded.source).includes(from)) throw new Error(`${url} no longer has: ${from}`);
  return { ...loaded, source: String(loaded.source).replace(from, () => to) };
}

if (isMainThread) register(import.meta.url);
