import type { ComponentChildren, VNode } from 'preact';
import { auditView } from '../../api/http/views/audit.js';
import { fieldsOf } from '../../domain/config/field.js';
import { FLAGS } from '../../domain/payments/flags.js';
import { asLabel } from '../../domain/words.js';
import { listAudit, type AuditEntry, type AuditFilter } from '../../ledger/audit/list-audit.js';
import type { Reading } from '../../ledger/records/ledger.js';
import type { Listing } from '../../ledger/records/lists.js';
import { METHODS } from '../../ledger/records/payment.js';
import { namesOf, type NamesById } from '../../ledger/reports/names.js';
import { Card, Empty, Fold } from './blocks.js';
import { Boundary, HOW_CANCELLED, howObtained, Money, named, When } from './values.js';

export const LATEST_ENTRIES = { limit: 50, order: 'newest' } as const;
const ACTORS: Record<string, string> = {
  admin: 'Admin key',
  workflow: 'Tenure',
  stripe: 'Stripe',
  checkout: 'Tenure',
  command: 'Command line',
  statement: 'Bank statement',
};
const LABELS: Record<string, string> = {
  startsAt: 'First day',
  endsAt: 'Last day',
  cutoffAt: 'Grace until',
  source: 'Term',
  nextPlan: 'Renews as',
  autoRenews: 'Renews automatically',
  cancellation: 'Cancelled',
  payer: 'Paid by',
  flag: 'Needs attention',
  locale: 'Language',
  mailStop: 'Reminders stopped',
  handoverAt: 'Next term starts',
  paidAt: 'Paid',
  joinedOn: 'First joined',
  reversedAt: 'Money went back',
  debitExpiresAt: 'Bank debit awaited until',
};
const ACTIONS: Record<string, string> = {
  'member.created': 'Member added',
  'term.created': 'Term added',
  'term.expired': 'Access ended',
  'term.moved': 'Dates moved',
  'payment.flagged': 'Payment needs attention',
  'payment.flag-dismissed': 'Payment was looked at',
  'seat.issued': 'Seats made',
  'seat.accepted': 'Seat taken',
  'token.issued': 'Let into their account',
  'token.revoked': 'Signed out everywhere',
  'term.expiring': 'Grace began',
  'term.active': 'Term started',
  'term.plan-changed': 'Plan changed',
  'term.renewal-undone': 'Its renewal was taken back',
  'payment.refund-made': 'Refund made in Stripe',
  'membership.transferred': 'Membership passed on',
  'member.returned': 'Member is back',
  'credit.spent': 'Credit used or taken back',
};
const UNSAID = [
  'member',
  'membership',
  'followed',
  'currency',
  'token',
  'seat',
  'grant',
  'application',
  'line',
  'state',
  'cancelledAt',
  'subscription',
  'tokens',
  'expiresAt',
];
// What nearly every new record has.
const USUAL: Record<string, unknown> = {
  quantity: 1,
  source: 'purchase',
  kind: 'person',
  announcements: true,
};
const WORDS: Record<string, Record<string, string>> = {
  method: METHODS,
  cancellation: HOW_CANCELLED,
  flag: FLAGS,
};
const BOUNDARIES: Record<string, 'start' | 'end'> = {
  startsAt: 'start',
  handoverAt: 'start',
  paidAt: 'start',
  endsAt: 'end',
  cutoffAt: 'end',
};
const SHOWN_AT_FIRST = 6;
const PLANS = ['plan', 'nextPlan'];
const MONEY = ['amount', 'refunded', 'credit'];

/** The latest entries of the audit log, in words. */
export async function history(reading: Reading, filter: AuditFilter): Promise<VNode> {
  return historyCard(reading, await listAudit(reading, filter, LATEST_ENTRIES));
}

export async function historyCard(
  reading: Reading,
  { data, nextCursor }: Listing<AuditEntry>,
): Promise<VNode> {
  const mentioned = data.flatMap((entry) => [
    entry.actor.split(':')[1],
    ...changesIn(entry).flatMap(([, { from, to }]) => [from, to]),
  ]);
  const names = await namesOf(
    reading,
    mentioned.filter((value) => typeof value === 'string'),
  );
  const list = (entries: AuditEntry[]): VNode => (
    <ol class="history">
      {entries.map((entry) => (
        <Entry entry={entry} names={names} reading={reading} />
      ))}
    </ol>
  );
  const earlier = data.slice(SHOWN_AT_FIRST);
  return (
    <Card
      title="History"
      aside={nextCursor && <small>The latest {LATEST_ENTRIES.limit} entries</small>}
    >
      {data.length > 0 ? (
        list(data.slice(0, SHOWN_AT_FIRST))
      ) : (
        <Empty>Nothing has happened yet.</Empty>
      )}
      {earlier.length > 0 && <Fold title={`Earlier (${earlier.length})`}>{list(earlier)}</Fold>}
    </Card>
  );
}

function Entry({
  entry,
  names,
  reading,
}: {
  entry: AuditEntry;
  names: NamesById;
  reading: Reading;
}): VNode {
  const [kind = '', id = ''] = entry.actor.split(':');
  return (
    <li>
      <p>
        <strong>{ACTIONS[entry.action] ?? asLabel(entry.action)}</strong> {reasonOf(entry)}
      </p>
      <small>
        {names.get(id) ?? ACTORS[kind] ?? asLabel(kind)} · <When at={entry.at} />
      </small>
      <div>
        {changesIn(entry).map(([field, { from, to }]) => (
          <small>
            {LABELS[field] ??
              fieldsOf(reading.config).find(({ code }) => field === `fields.${code}`)?.label ??
              asLabel(field)}
            : {from !== null && <>{shown(field, from, names, reading)} → </>}
            {shown(field, to, names, reading)}
          </small>
        ))}
      </div>
    </li>
  );
}

/** Nothing where it would only repeat the action, as "The payment was voided" does. */
function reasonOf({ action, actor, reason, note }: AuditEntry): string | null {
  if (actor === 'workflow') return null;
  const [subject = '', done = ''] = action.split('.');
  const repeats = [`the ${subject} was ${done}`, `${done} by staff`].includes(reason.toLowerCase());
  return note || (repeats || subject === 'token' ? null : reason);
}

function changesIn(entry: AuditEntry): [string, { from?: unknown; to?: unknown }][] {
  return Object.entries(auditView(entry).changes).filter(
    ([field, { from, to }]) => !UNSAID.includes(field) && !(from === null && USUAL[field] === to),
  );
}

function shown(
  field: string,
  value: unknown,
  names: NamesById,
  { config }: Reading,
): ComponentChildren {
  if (value === null || value === undefined) return 'none';
  if (typeof value === 'number' && MONEY.includes(field)) return <Money amount={value} />;
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value !== 'string') return JSON.stringify(value);
  if (PLANS.includes(field)) return named(config.plans, value);
  if (field === 'chapter') return named(config.chapters, value);
  if (field === 'status' || field === 'left') return asLabel(value);
  if (field === 'source') return howObtained(value);
  const boundary = BOUNDARIES[field];
  if (boundary) return <Boundary at={new Date(value)} is={boundary} />;
  return field.endsWith('At') && !Number.isNaN(Date.parse(value)) ? (
    <When at={new Date(value)} />
  ) : (
    (WORDS[field]?.[value] ?? names.get(value) ?? value)
  );
}
