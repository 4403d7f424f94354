import type { ComponentChildren, VNode } from 'preact';
import { asLabel } from '../../domain/words.js';
import { listAudit, type AuditEntry, type AuditFilter } from '../../ledger/audit/list-audit.js';
import type { Reading } from '../../ledger/records/ledger.js';
import { namesOf, type NamesById } from '../../ledger/reports/names.js';
import { auditView } from '../../api/http/views/audit.js';
import { Card, Table } from './blocks.js';
import { Money, When } from './values.js';

const SHOWN = 50;
const ACTORS: Record<string, string> = {
  admin: 'Admin key',
  workflow: 'Tenure',
  stripe: 'Stripe',
  command: 'Command line',
};
const LABELS: Record<string, string> = {
  startsAt: 'Start',
  endsAt: 'End',
  cutoffAt: 'Cutoff',
  handoverAt: 'Next term starts',
  paidAt: 'Paid',
};
const ACTIONS: Record<string, string> = {
  'term.expiring': 'Grace began',
  'term.active': 'Term started',
};
const UNSAID = ['member', 'membership', 'followed', 'currency', 'token', 'seat', 'grant'];
const MONEY = ['amount', 'refunded', 'credit'];

/** The latest entries of the audit log, in words. */
export async function history(reading: Reading, filter: AuditFilter): Promise<VNode> {
  const { data, nextCursor } = await listAudit(reading, filter, { limit: SHOWN, order: 'newest' });
  const mentioned = data.flatMap((entry) => [
    entry.actor.split(':')[1],
    ...changesIn(entry).flatMap(([, { from, to }]) => [from, to]),
  ]);
  const names = await namesOf(
    reading,
    mentioned.filter((value) => typeof value === 'string'),
  );
  return (
    <Card title="Audit log" aside={nextCursor && <small>The latest {SHOWN} entries</small>}>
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
                {LABELS[field] ?? asLabel(field)}:{' '}
                {from !== null && <>{shown(field, from, names)} → </>}
                {shown(field, to, names)}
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

function shown(field: string, value: unknown, names: NamesById): ComponentChildren {
  if (value === null || value === undefined) return 'none';
  if (typeof value === 'number' && MONEY.includes(field)) return <Money amount={value} />;
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value !== 'string') return JSON.stringify(value);
  return field.endsWith('At') && !Number.isNaN(Date.parse(value)) ? (
    <When at={new Date(value)} />
  ) : (
    (names.get(value) ?? value)
  );
}
