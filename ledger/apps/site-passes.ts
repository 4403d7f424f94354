// A guarded site is on another host, which the member's cookie does not reach, and should not.
// A ticket in the address carries the sign-in over, and becomes a pass that opens only that site.
import { randomBytes } from 'node:crypto';
import { Refusal } from '../../domain/refusal.js';
import { keyOf, lookUpAppToken, spendAppToken, storeAppToken } from '../records/app-token.js';
import type { Change, Reading } from '../records/ledger.js';
import type { App } from './apps.js';

const TICKET_SECONDS = 60;

/** `state` marks the browser that the site sent to us, so that a ticket is of no use to another. */
export interface Ticket {
  site: string;
  state: string;
  secret: string;
}

export async function findSite({ db }: Reading, address: string): Promise<App & { site: string }> {
  const site = URL.parse(address)?.origin ?? '';
  const app = await db.app.findUnique({ where: { site } });
  if (!app)
    throw new Refusal(
      'missing',
      'site_not_found',
      `The club has registered no site at ${site.slice(0, 100) || 'that address'}. An owner can do so under Apps.`,
    );
  return { ...app, site };
}

export async function issueTicket(
  change: Change,
  { id, site }: App & { site: string },
  state: string,
  signInId: string,
): Promise<string> {
  const secret = randomBytes(24).toString('base64url');
  await storeAppToken(change, ticketKeyOf({ site, state, secret }), {
    appId: id,
    signInId,
    seconds: TICKET_SECONDS,
  });
  return secret;
}

/** Null when the ticket is used, late, or not this browser's. */
export async function exchangeTicket(
  change: Change,
  ticket: Ticket,
): Promise<{ pass: string; seconds: number } | null> {
  const found = await lookUpAppToken(change, ticketKeyOf(ticket));
  if (!found?.signIn?.expiresAt || !(await spendAppToken(change, found.key))) return null;
  const pass = randomBytes(32).toString('base64url');
  const seconds = (found.signIn.expiresAt.getTime() - change.now.getTime()) / 1000;
  await storeAppToken(change, passKeyOf(ticket.site, pass), {
    appId: found.appId,
    signInId: found.signInId,
    seconds,
  });
  return { pass, seconds };
}

export function passKeyOf(site: string, pass: string): string {
  return keyOf('Pass', JSON.stringify([site, pass]));
}

function ticketKeyOf({ site, state, secret }: Ticket): string {
  return keyOf('Ticket', JSON.stringify([site, state, secret]));
}
