// The committee's report. docs/report.md says what each figure counts.
import type { VNode } from 'preact';
import { aboutWhatIsVisible } from '../../api/http/about.js';
import { dayOf } from '../../domain/calendar.js';
import { Refusal } from '../../domain/refusal.js';
import { readReport, type Report } from '../../ledger/reports/committee-report.js';
import { periodOf, readyPeriods } from '../../ledger/reports/period.js';
import { may, usePage } from '../frame/context.js';
import { address, page, type Page } from '../frame/page.js';
import { Note } from '../parts/blocks.js';
import { Console } from '../parts/layouts.js';
import { counted } from '../parts/values.js';
import { reportFile } from './report-csv.js';
import { reportLists } from './report-lists.js';
import { Figures, PeriodChoice, Summary } from './report-parts.js';
import {
  incomeTables,
  memberTables,
  people,
  renewalTables,
  retentionTable,
} from './report-tables.js';
import { clubName, days, REPORT } from './report-words.js';

const TITLE = 'Committee report';

const reportPage = page(
  { path: REPORT, scope: 'members:read', query: days, about: aboutWhatIsVisible },
  async ({ t, reading, query, caller, response }) => {
    const period = periodOf(reading, query);
    const ready = readyPeriods(reading);
    if (period instanceof Refusal) {
      response.status(422);
      return (
        <Console title={TITLE}>
          <Note tone="bad">{period.message}</Note>
          <PeriodChoice ready={ready} />
        </Console>
      );
    }
    const { from, to } = period;
    return (
      <Console
        title={TITLE}
        lead={`${clubName(reading)} · ${t.day(from)} to ${t.day(to)}`}
        actions={
          may(caller, 'exports:read') && (
            <a class="button plain" href={address(`${REPORT}.csv`, { from, to })}>
              Download as CSV
            </a>
          )
        }
      >
        <PeriodChoice ready={ready} shown={period} />
        <Contents report={await readReport(reading, period)} />
      </Console>
    );
  },
);

export const reportPages: Page[] = [reportPage, reportFile, ...reportLists];

function Contents({ report }: { report: Report }): VNode {
  const { t, config, now } = usePage();
  const today = t.day(dayOf(now, config.organisation.timeZone));
  const imported = people(report, { figure: 'imported' });
  const nobody = 'There were no members in this period.';
  return (
    <div class="report">
      <Summary report={report} />
      {memberTables(config, report).map((table, index) => (
        <Figures table={table} empty={nobody}>
          {index === 0 && (
            <>
              Each person counts once, family members included. Someone has left when their
              membership and its grace have run out, and they are not back by the end.{' '}
              {imported.count > 0 && (
                <>
                  Joined and rejoined include{' '}
                  <a href={imported.list}>{counted(imported.count, 'person', 'people')}</a> from an
                  imported list, who may have been members all along.
                </>
              )}
            </>
          )}
        </Figures>
      ))}
      <Figures table={retentionTable(report)} empty={nobody}>
        Those who stayed were members at both the start and the end. The last three columns go back
        to each year of joining, as far as the club's records do.
      </Figures>
      {report.money && (
        <>
          {incomeTables(config, report).map((table, index) => (
            <Figures table={table} empty="Nothing was paid in this period.">
              {index === 0 &&
                'A refund is taken off the payment that it returns, whenever it was made. Card fees are not taken off.'}
            </Figures>
          ))}
          {renewalTables(config, report).map((table, index) => (
            <Figures table={table} empty="No membership is due for renewal.">
              {index === 0 &&
                `From ${today}, if every member renews on time, at the prices that will apply. Those who have resigned or lapsed are left out, and so are new members to come.`}
            </Figures>
          ))}
        </>
      )}
      <small>
        Prepared on {today}.{' '}
        <span class="on-screen">
          Choose a count to see who is in it. For paper or a PDF, print this page.
        </span>
      </small>
    </div>
  );
}
