// The list as a file, after a look at who and what will be in it.
import { aboutWhatIsVisible } from '../../../api/http/about.js';
import { sendCsv } from '../../../api/http/files.js';
import type { Values } from '../../../api/http/guard.js';
import { exportList } from '../../../ledger/exports/export-list.js';
import { exportMembers } from '../../../ledger/exports/export-members.js';
import { listMembersInOrder } from '../../../ledger/reports/member-list.js';
import { countByStanding, standingWhere } from '../../../ledger/reports/standing.js';
import { tickedIn } from '../../frame/inputs.js';
import { address, page, type Page } from '../../frame/page.js';
import { Card, Empty } from '../../parts/blocks.js';
import { Hidden } from '../../parts/form.js';
import { Console } from '../../parts/layouts.js';
import { counted } from '../../parts/values.js';
import { allColumns, chosenOf, ColumnTicks } from './columns.js';
import { filterOf, selectionIn, valuesWithTicks } from './selection.js';

const PATH = '/admin/members';
const SHOWN = 10;

const exporting = {
  scope: 'exports:read',
  query: (typed: Values) => ({ ...selectionIn(typed), keys: tickedIn(typed, 'column') }),
  about: aboutWhatIsVisible,
} as const;

export const listExportPages: Page[] = [
  page({ path: `${PATH}/export/preview`, ...exporting }, async (visit) => {
    const { reading, query } = visit;
    const filter = await filterOf(reading, query);
    const [rows, total] = await Promise.all([
      listMembersInOrder(reading, filter, { by: 'number', down: false }, { skip: 0, take: SHOWN }),
      countByStanding(reading, filter),
    ]);
    const columns = allColumns(visit, filter.at);
    return (
      <Console
        title={`Export ${counted(total, 'member')}`}
        lead={`${query.ticked.length > 0 ? 'Those whom you ticked' : 'You ticked nobody, so this is the whole view'}, one row a person.`}
        actions={
          <a class="button plain" href={address(PATH, query.values)}>
            Back to the list
          </a>
        }
      >
        {total === 0 ? (
          <Card>
            <Empty>Nobody is in this view.</Empty>
          </Card>
        ) : (
          <>
            <Card title="Columns" aside={<small>Untick what its readers should not see</small>}>
              <form class="stack" action={`${PATH}/export`}>
                <Hidden values={{ ...valuesWithTicks(query), 'column:name': 'on' }} />
                <ColumnTicks all={columns} chosen={columns} />
                <div class="row">
                  <button>Download the CSV file</button>
                </div>
              </form>
            </Card>
            <Card title={total > SHOWN ? `The first ${SHOWN} rows` : 'The rows'}>
              <div class="scrolls sheet" role="region" aria-label="Rows" tabIndex={0}>
                <table>
                  <thead>
                    <tr>
                      {columns.map(({ label }) => (
                        <th>{label}</th>
                      ))}
                    </tr>
                  </thead>
                  <tbody>
                    {rows.map((row) => (
                      <tr>
                        {columns.map(({ label, text }) => (
                          <td data-label={label}>
                            <div>{text(row)}</div>
                          </td>
                        ))}
                      </tr>
                    ))}
                  </tbody>
                </table>
              </div>
            </Card>
            <p class="soft">
              For a file that imports again, with all that is on record:{' '}
              <a href={address(`${PATH}.csv`, valuesWithTicks(query))}>Export with every term</a>
            </p>
          </>
        )}
      </Console>
    );
  }),

  page({ path: `${PATH}/export`, ...exporting }, async (visit) => {
    const { reading, query, response } = visit;
    const filter = await filterOf(reading, query);
    const all = allColumns(visit, filter.at);
    const columns = query.keys.length > 0 ? chosenOf(all, query.keys) : all;
    await sendCsv(response, 'member-list.csv', exportList(reading, filter, columns));
    return null;
  }),

  page({ path: `${PATH}.csv`, ...exporting }, async ({ reading, query, response }) => {
    const filter = await filterOf(reading, query);
    const { at, plan, chapter } = filter;
    await sendCsv(
      response,
      'members.csv',
      await exportMembers(reading, { at, plan, chapter }, standingWhere(reading, filter)),
    );
    return null;
  }),
];
