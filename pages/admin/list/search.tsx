import { z } from 'zod';
import { aboutWhatIsVisible } from '../../../api/http/about.js';
import { memberSearch } from '../../../api/http/inputs.js';
import { matching } from '../../../ledger/members/search.js';
import { searchPayments } from '../../../ledger/payments/search-payments.js';
import { listMembersInOrder } from '../../../ledger/reports/member-list.js';
import { namesOf } from '../../../ledger/reports/names.js';
import { may } from '../../frame/context.js';
import { address, page } from '../../frame/page.js';
import { Card, Empty, Table } from '../../parts/blocks.js';
import { Console } from '../../parts/layouts.js';
import { PaymentsTable } from '../../parts/tables.js';
import { allColumns, chosenOf } from './columns.js';

const SHOWN = 10;

export const searchPage = page(
  {
    path: '/admin/search',
    scope: 'members:read',
    query: z.object({ q: memberSearch.search }),
    about: aboutWhatIsVisible,
  },
  async (visit) => {
    const { reading, caller } = visit;
    const { q: search } = visit.query;
    if (!search) return { to: '/admin/members' };
    const filter = { at: reading.now, found: await matching(reading, { search }) };
    const [members, payments] = await Promise.all([
      listMembersInOrder(
        reading,
        filter,
        { by: 'name', down: false },
        { skip: 0, take: SHOWN + 1 },
      ),
      may(caller, 'payments:read') ? searchPayments(reading, search, SHOWN) : [],
    ]);
    const [only, other] = members;
    if (only && !other && payments.length === 0) return { to: `/admin/members/${only.member.id}` };

    const columns = chosenOf(allColumns(visit, reading.now));
    return (
      <Console title="Search" lead={`For "${search}"`}>
        {!only && payments.length === 0 && (
          <Card>
            <Empty>
              Nothing was found. Try part of a name, an email, a phone number, or the number of a
              member, receipt or cheque.
            </Empty>
          </Card>
        )}
        {only && (
          <Card
            title="Members"
            aside={
              <a href={address('/admin/members', { search })}>
                {members.length > SHOWN ? 'See them all' : 'Open as a list'}
              </a>
            }
          >
            <Table
              rows={members.slice(0, SHOWN)}
              empty=""
              columns={Object.fromEntries(
                columns.map(({ label, text, cell = text }) => [label, cell]),
              )}
            />
          </Card>
        )}
        {payments.length > 0 && (
          <Card title="Payments">
            <PaymentsTable
              rows={payments}
              names={await namesOf(
                reading,
                payments.map(({ memberId }) => memberId),
              )}
              empty=""
            />
          </Card>
        )}
      </Console>
    );
  },
);
