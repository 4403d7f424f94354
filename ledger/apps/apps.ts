import { randomBytes } from 'node:crypto';
import type { z } from 'zod';
import type { appDetails, newApp } from '../../domain/apps/app.js';
import { requireToGive, type Caller } from '../../domain/callers/permissions.js';
import { isUuid } from '../../domain/fields.js';
import { Refusal } from '../../domain/refusal.js';
import type { App } from '../../prisma/database.js';
import { audit, changesOf, type Changes } from '../records/audit.js';
import { hashOf } from '../records/credentials.js';
import { lockName, type Change, type Reading } from '../records/ledger.js';
import { ensureSigningKeys } from './signing-keys.js';

export type { App };
export type AppWithSecret = App & { secret: string | null };

const MOST_APPS = 100;

export function listApps({ db }: Reading): Promise<App[]> {
  return db.app.findMany({ orderBy: { number: 'asc' } });
}

export async function lookUpApp({ db }: Reading, id: string): Promise<App | null> {
  return isUuid(id) ? db.app.findUnique({ where: { id } }) : null;
}

export async function findApp(reading: Reading, id: string): Promise<App> {
  const app = await lookUpApp(reading, id);
  if (!app) throw Refusal.missing('app', id);
  return app;
}

export async function addApp(
  change: Change,
  by: Caller,
  request: z.output<typeof newApp>,
): Promise<AppWithSecret> {
  const { db, now } = change;
  const { name, site, redirectUris = [], signOutUris = [], group, actsAsMember = false } = request;
  await lockName(change, 'apps');
  if ((await db.app.count()) >= MOST_APPS)
    throw new Refusal('against-rules', 'too_many_apps', `There can be at most ${MOST_APPS} apps.`);
  if (site && (await db.app.findUnique({ where: { site } })))
    throw Refusal.field('site_taken', 'site', 'is registered already');

  const secret = site || request.public ? null : newSecret();
  const app = await db.app.create({
    data: {
      ...{ name, site, redirectUris, signOutUris, groupCode: group, actsAsMember },
      ...{ secretHash: secret && hashOf(secret), createdAt: now },
    },
  });
  check(change, by, app);
  if (!site) await ensureSigningKeys(change);
  await record(change, app, 'added', changesOf(null, factsOf(app)));
  return { ...app, secret };
}

export async function editApp(
  change: Change,
  by: Caller,
  id: string,
  { group, ...edit }: Partial<z.output<typeof appDetails>>,
): Promise<App> {
  const { db } = change;
  const before = await lockApp(change, id);
  const app = await db.app.update({ where: { id }, data: { ...edit, groupCode: group } });
  check(change, by, app);
  if (before.actsAsMember && !app.actsAsMember)
    await db.appToken.deleteMany({ where: { appId: id } });
  await record(change, app, 'edited', changesOf(factsOf(before), factsOf(app)));
  return app;
}

export async function replaceAppSecret(
  change: Change,
  by: Caller,
  id: string,
): Promise<AppWithSecret> {
  const app = await lockApp(change, id);
  if (!app.secretHash)
    throw new Refusal('conflict', 'app_has_no_secret', 'This app has no secret.');
  check(change, by, app);
  const secret = newSecret();
  await change.db.app.update({ where: { id }, data: { secretHash: hashOf(secret) } });
  await record(change, app, 'rekeyed', {});
  return { ...app, secret };
}

/** Its tokens and passes go with it. */
export async function removeApp(change: Change, id: string): Promise<App> {
  const app = await lockApp(change, id);
  await record(change, app, 'removed', { name: { from: app.name, to: null } });
  return change.db.app.delete({ where: { id } });
}

/** Whether pages from there may call the API. */
export async function actsAsMemberFrom({ db }: Reading, origin: string): Promise<boolean> {
  const apps = await db.app.findMany({ where: { actsAsMember: true } });
  return apps.some(({ redirectUris }) =>
    redirectUris.some((uri) => new URL(uri).origin === origin),
  );
}

async function lockApp(change: Change, id: string): Promise<App> {
  await lockName(change, 'apps');
  return findApp(change, id);
}

function check({ config }: Change, by: Caller, app: App): void {
  const { site, redirectUris, signOutUris, groupCode, actsAsMember } = app;
  if (site && groupCode)
    throw Refusal.field(
      'not_for_a_site',
      'group',
      "is named in the proxy's configuration for a guarded site",
    );
  if (site && (redirectUris.length + signOutUris.length > 0 || actsAsMember))
    throw Refusal.field('not_for_a_site', 'site', 'goes with a name and nothing else');
  if (!site && redirectUris.length === 0)
    throw Refusal.malformed('invalid_request', [
      { field: 'redirectUris', message: 'must have at least one address' },
    ]);
  if (groupCode && !config.groups.some(({ code }) => code === groupCode))
    throw Refusal.field('group_not_found', 'group', 'is not one of the groups');
  if (actsAsMember) requireToGive(by, ['tokens:write']);
}

function newSecret(): string {
  return `tenure_app_${randomBytes(32).toString('base64url')}`;
}

function factsOf({ name, site, redirectUris, signOutUris, groupCode, actsAsMember }: App): object {
  return { name, site, redirectUris, signOutUris, group: groupCode, actsAsMember };
}

function record(change: Change, { id }: App, what: string, changes: Changes): Promise<void> {
  return audit(change, { action: `app.${what}`, reason: `The app ${id} was ${what}`, changes });
}
