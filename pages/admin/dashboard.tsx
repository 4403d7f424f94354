import type { VNode } from 'preact';
import { aboutWhatIsVisible } from '../../api/http/about.js';
import { addToDay, dayOf } from '../../domain/calendar.js';
import { lastDayOf } from '../../domain/terms/term.js';
import { countApplications } from '../../ledger/applications/list-applications.js';
import { listAttention } from '../../ledger/attention/attention.js';
import { OVERDUE_AFTER_SECONDS, readBacklog, type Backlog } from '../../ledger/health/backlog.js';
import { readMailStatus } from '../../ledger/health/mail-status.js';
import type { Reading } from '../../ledger/records/ledger.js';
import { namesOf } from '../../ledger/reports/names.js';
import { COUNTED, readOverview, SHOWN } from '../../ledger/reports/overview.js';
import { dueForRenewal } from '../../ledger/reports/renewals.js';
import { countWaiting } from '../../ledger/statements/read-statements.js';
import { may, mayEverywhere } from '../frame/context.js';
import { address, page, type Page } from '../frame/page.js';
import { Card, Note, Table } from '../parts/blocks.js';
import { HeadcountChart } from '../parts/chart.js';
import { Console } from '../parts/layouts.js';
import { ForecastTable } from '../parts/tables.js';
import { counted, lastDayOfGrace, named, OnDay, When } from '../parts/values.js';
import { MailNotes } from './mail-notes.js';

const TILES = {
  active: 'Active',
  grace: 'In grace',
  upcoming: 'Start later',
  lapsed: 'Lapsed',
} as const;

export const dashboardPages: Page[] = [
  page(
    { path: '/admin', scope: 'members:read', about: aboutWhatIsVisible },
    async ({ t, reading, caller, services }) => {
      const { config, now } = reading;
      if (config.plans.length === 0 && mayEverywhere(caller, 'config:write'))
        return { to: reading.version ? '/admin/first/plan' : '/admin/first/club' };

      const failed = (error: unknown): void =>
        services.log.error({ err: error }, "The dashboard's figures failed");
      const [{ at, counts, points, rate, income, coming }, backlog] = await Promise.all([
        readOverview(services.ledger, caller, failed),
        readBacklog(reading),
      ]);
      const items = mayEverywhere(caller, 'payments:read')
        ? await listAttention(reading, { limit: 99 })
        : null;
      const names = await namesOf(
        reading,
        coming.flatMap(({ member, recipient }) => [member, recipient]),
      );
      const toDecide = await countApplications(reading, 'awaiting-approval');
      const lines = items && (await countWaiting(reading));
      const toMatch = lines ? lines.suggested + lines.unmatched : 0;
      const takings =
        income.length > 0 ? income : [{ amount: 0, currency: config.organisation.currency }];

      return (
        <Console
          title="Dashboard"
          lead={
            now.getTime() - at.getTime() > 10_000 ? (
              <>
                Figures as of <When at={at} />
              </>
            ) : (
              <OnDay day={now} />
            )
          }
          actions={
            may(caller, 'payments:write') && (
              <a class="button" href="/admin/payments/new">
                Record a payment
              </a>
            )
          }
        >
          <MailNotes status={await readMailStatus(reading)} />
          <Overdue backlog={backlog} />
          {(!!items?.data[0] || toDecide > 0 || toMatch > 0) && (
            <Card title="Waiting for you">
              <ul class="to-do">
                {items?.data[0] && (
                  <li>
                    <a href="/admin/attention">
                      {items.nextCursor
                        ? 'Many things need'
                        : counted(items.data.length, 'thing needs', 'things need')}{' '}
                      attention
                    </a>
                    <small class="beside">{items.data[0].reason}</small>
                  </li>
                )}
                {toDecide > 0 && (
                  <li>
                    <a href="/admin/applications">{counted(toDecide, 'application')} to decide</a>
                  </li>
                )}
                {toMatch > 0 && (
                  <li>
                    <a href="/admin/statements">
                      {counted(toMatch, 'line')} of a bank statement to match
                    </a>
                  </li>
                )}
              </ul>
            </Card>
          )}
          {counts.every((count) => count === 0) && may(caller, 'members:write') && (
            <Note tone="info">
              There are no members yet. <a href="/admin/members/new">Add one</a>,{' '}
              <a href="/admin/imports">import your list</a>, or share{' '}
              <a href="/join">your joining page</a>.
            </Note>
          )}
          <div class="figures">
            {COUNTED.map((standing, index) => (
              <a class="figure" href={`/admin/members?standing=${standing}`}>
                <span>{TILES[standing]}</span>
                <b>{counts[index]?.toLocaleString('en')}</b>
              </a>
            ))}
          </div>
          <div class="split">
            <div class="figures upright">
              <div class="figure">
                <span>Renewal rate, past year</span>
                <b>
                  {rate.ended > 0
                    ? `${Math.round((100 * rate.renewed) / rate.ended)}%`
                    : 'None yet'}
                </b>
                <small>
                  {rate.ended > 0
                    ? `${rate.renewed.toLocaleString('en')} of ${counted(rate.ended, 'term')} that ended`
                    : 'No term has ended.'}
                </small>
              </div>
              <a class="figure" href="/admin/payments">
                <span>Revenue, past year</span>
                <b>
                  {takings.map(({ amount, currency }) => t.money(amount, currency)).join(' + ')}
                </b>
                <small>After refunds</small>
              </a>
            </div>
            <Card title="Members over time" aside={<small>At the start of each month</small>}>
              <HeadcountChart points={points} />
            </Card>
          </div>
          <div class="columns even">
            {await renewals(reading, 'active')}
            {await renewals(reading, 'expiring')}
          </div>
          <Card title="The next 7 days" aside={<a href="/admin/forecast">All that is coming up</a>}>
            <ForecastTable rows={coming} names={names} empty="Nothing is due in the next 7 days." />
          </Card>
        </Console>
      );
    },
  ),
];

async function renewals(reading: Reading, state: 'active' | 'expiring'): Promise<VNode> {
  const terms = await dueForRenewal(reading, { state, most: SHOWN });
  const names = await namesOf(
    reading,
    terms.map(({ memberId }) => memberId),
  );
  const inGrace = state === 'expiring';
  const endsBy = addToDay(dayOf(reading.now, reading.config.organisation.timeZone), 'P30D');
  const list = address('/admin/members', {
    renewed: 'false',
    endsBy,
    standing: inGrace ? 'grace' : 'active',
    sort: 'paidUntil',
  });
  const more = terms.length > 0 && <a href={list}>See them all</a>;
  return (
    <Card title={inGrace ? 'In grace' : 'Up for renewal in 30 days'} aside={more}>
      <Table
        rows={terms}
        empty={inGrace ? 'Nobody is in their grace period.' : 'No term ends in the next 30 days.'}
        columns={{
          Member: ({ id, memberId, planCode }) => (
            <>
              <a href={`/admin/terms/${id}`}>{names.get(memberId)}</a>
              <small class="beside">{named(reading.config.plans, planCode)}</small>
            </>
          ),
          [inGrace ? '>Grace until' : '>Last day']: (term) => (
            <OnDay day={(inGrace ? lastDayOfGrace(term) : lastDayOf(term)) ?? reading.now} />
          ),
        }}
      />
    </Card>
  );
}

function Overdue({
  backlog: { inbox, outbox, overdueTerms, overdueMail },
}: {
  backlog: Backlog;
}): VNode | null {
  const late = [
    overdueTerms.count > 0 && counted(overdueTerms.count, 'timer is', 'timers are') + ' overdue',
    outbox.oldestSeconds > OVERDUE_AFTER_SECONDS &&
      counted(outbox.count, 'change has', 'changes have') + ' not reached Temporal',
    inbox.oldestSeconds > OVERDUE_AFTER_SECONDS &&
      counted(inbox.count, 'Stripe event is', 'Stripe events are') + ' waiting',
    overdueMail.count > 0 && counted(overdueMail.count, 'message is', 'messages are') + ' late',
  ].filter(Boolean);
  if (late.length === 0) return null;
  return (
    <Note tone="bad">
      <strong>Tenure is behind:</strong> {late.join('; ')}. Access still follows the dates on
      record. If this lasts, ask whoever runs Tenure to try <code>tenure doctor</code>.
    </Note>
  );
}
