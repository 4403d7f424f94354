import { randomBytes } from 'node:crypto';
import { DAYS_TO_CONFIRM } from '../../domain/applications/application.js';
import { addToInstant, daysDuration, type Duration } from '../../domain/calendar.js';
import { emailKey } from '../../domain/people/email.js';
import { Refusal } from '../../domain/refusal.js';
import type { SignInLink } from '../../prisma/database.js';
import { hashOf } from '../records/credentials.js';
import { lockName, type Change, type Reading } from '../records/ledger.js';
import { enqueue } from '../records/outbox.js';

export type Purpose = 'setup' | 'staff' | 'member' | 'join' | 'email' | 'apply';

export interface LinkRequest {
  /** For `apply`: the application's. */
  id?: string;
  purpose: Purpose;
  email?: string;
  name?: string;
  next?: string;
  /** The language that the visitor had chosen. */
  locale?: string;
  /** Marks the browser that asked, where the link may be handed back to it. */
  browser?: string;
  /** Whose new address it is, and the member who gave it. */
  memberId?: string;
  askedBy?: string;
}

export const LINK_MINUTES = 30;
const LINKS_AT_A_TIME = 10;
// For as long as a link has ten minutes left to use it.
const COUNTS_FOR = '-PT20M';
const LIVES: Partial<Record<Purpose, Duration>> = {
  setup: 'PT24H',
  apply: daysDuration(DAYS_TO_CONFIRM),
};

const PATHS: Record<Purpose, string> = {
  setup: '/admin/setup',
  staff: '/admin/sign-in',
  member: '/account/sign-in',
  join: '/account/sign-in',
  email: '/account/new-email',
  apply: '/account/confirm',
};

/**
 * Does the same work for any address. The worker finds out whether there is anyone to mail.
 * It refuses nobody: when it sends no more, and gives false, the mailbox holds links that work in any browser.
 */
export async function requestLink(
  change: Change,
  request: LinkRequest & { email: string },
): Promise<boolean> {
  const { db, now } = change;
  const { email, purpose } = request;
  await lockName(change, `sign-in/${emailKey(email)}`);
  const createdAt = { gt: addToInstant(now, COUNTS_FOR, 'UTC') };
  if (
    (await db.signInLink.count({ where: { email, purpose, usedAt: null, createdAt } })) >=
    LINKS_AT_A_TIME
  )
    return false;
  const { id } = await storeLink(change, request);
  await enqueue(change, { topic: 'sign-in', subjectId: id, priority: 'urgent' });
  return true;
}

/** A link for the operator to hand over, as a path. */
export async function issueLink(change: Change, request: LinkRequest): Promise<string> {
  return armLink(change, await storeLink(change, request));
}

/** Gives a link its secret, and returns its path. Only the secret's hash is kept. */
export async function armLink({ db }: Change, { id, purpose }: SignInLink): Promise<string> {
  const secret = randomBytes(32).toString('base64url');
  await db.signInLink.update({ where: { id }, data: { hash: hashOf(secret) } });
  return `${PATHS[purpose as Purpose]}/${secret}`;
}

/** Looking at a link does not use it up, since mail scanners look at every link. */
export async function findLink(
  { db, now }: Reading,
  secret: string,
  purposes: Purpose[],
): Promise<SignInLink> {
  const link = await db.signInLink.findUnique({ where: { hash: hashOf(secret) } });
  if (!link || link.usedAt || link.expiresAt <= now || !purposes.includes(link.purpose as Purpose))
    throw deadLink();
  return link;
}

export async function spendLink(
  change: Change,
  secret: string,
  purposes: Purpose[],
): Promise<SignInLink> {
  return spendFoundLink(change, await findLink(change, secret, purposes));
}

export async function spendFoundLink(change: Change, link: SignInLink): Promise<SignInLink> {
  const { count } = await change.db.signInLink.updateMany({
    where: { id: link.id, usedAt: null },
    data: { usedAt: change.now },
  });
  if (count === 0) throw deadLink();
  return link;
}

export function deadLink(): Refusal {
  return new Refusal(
    'missing',
    'link_not_found',
    'This link has been used or has expired. Ask for a new one.',
  );
}

async function storeLink({ db, now }: Change, request: LinkRequest): Promise<SignInLink> {
  // Strangers' addresses are not kept for longer than they are needed.
  await db.signInLink.deleteMany({ where: { expiresAt: { lte: now } } });
  const life = LIVES[request.purpose] ?? `PT${LINK_MINUTES}M`;
  return db.signInLink.create({
    data: { ...request, createdAt: now, expiresAt: addToInstant(now, life, 'UTC') },
  });
}
