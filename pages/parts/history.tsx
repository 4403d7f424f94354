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
import { Card, Table } from './blocks.js';
import { HOW_CANCELLED, Money, named, When } from './values.js';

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
  startsAt: 'Start',
  endsAt: 'End',
  cutoffAt: 'Cutoff',
  handoverAt: 'Next term starts',
  paidAt: 'Paid',
  joinedOn: 'First joined',
  reversedAt: 'Money went back',
  cancelledAt: 'Cancelled',
  debitExpiresAt: 'Bank debit awaited until',
};
const ACTIONS: Record<string, string> = {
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
];
const WORDS: Record<string, Record<string, string>> = {
  method: METHODS,
  cancellation: HOW_CANCELLED,
  flag: FLAGS,
};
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
  return (
    <Card
      title="History"
      aside={nextCursor && <small>The latest {LATEST_ENTRIES.limit} entries</small>}
    >
      <Table
        rows={data}
        empty="Nothing has happened yet."
        columns={{
          What: (entry) => (
            <>
              {ACTIONS[entry.action] ?? asLabel(entry.action)}
              {entry.actor !== 'workflow' && <small>{auditView(entry).reason}</small>}
            </>
          ),
          Changes: (entry) =>
            changesIn(entry).map(([field, { from, to }]) => (
              <small>
                {LABELS[field] ??
                  fieldsOf(reading.config).find(({ code }) => field === `fields.${code}`)?.label ??
                  asLabel(field)}
                : {from !== null && <>{shown(field, from, names, reading)} → </>}
                {shown(field, to, names, reading)}
              </small>
            )),
          By: ({ actor }) => {
            const [kind = '', id = ''] = actor.split(':');
            return names.get(id) ?? ACTORS[kind] ?? asLabel(kind);
          },
          '>When': ({ at }) => <When at={at} />,
        }}
      />
    </Card>
  );
}

function changesIn(entry: AuditEntry): [string, { from?: unknown; to?: unknown }][] {
  return Object.entries(auditView(entry).changes).filter(
    ([field, { from, to }]) =>
      !UNSAID.includes(field) && !(field === 'quantity' && from === null && to === 1),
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
  return field.endsWith('At') && !Number.isNaN(Date.parse(value)) ? (
    <When at={new Date(value)} />
  ) : (
    (WORDS[field]?.[value] ?? names.get(value) ?? value)
  );
}
