import { z } from 'zod';
import { aboutWhatIsVisible } from '../../../api/http/about.js';
import { memberSearch } from '../../../api/http/inputs.js';
import { amountFromText } from '../../../domain/words.js';
import { matching } from '../../../ledger/members/search.js';
import { searchPayments } from '../../../ledger/payments/search-payments.js';
import { listMembersInOrder } from '../../../ledger/reports/member-list.js';
import { namesOf } from '../../../ledger/reports/names.js';
import { paymentsOfAmount } from '../../../ledger/reports/payments-of-amount.js';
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
    const seesPayments = may(caller, 'payments:read');
    const [members, named] = await Promise.all([
      listMembersInOrder(
        reading,
        filter,
        { by: 'name', down: false },
        { skip: 0, take: SHOWN + 1 },
      ),
      seesPayments ? searchPayments(reading, search, SHOWN) : [],
    ]);
    const [only, other] = members;
    const amount = amountFromText(search, reading.config.organisation.currency);
    // Bare digits are far more often the number of a member, a receipt or a cheque.
    const isNumber = /^\d+$/.test(search) && (!!only || named.length > 0);
    const ofAmount =
      seesPayments && amount !== null && !isNumber
        ? await paymentsOfAmount(reading, amount, SHOWN)
        : [];
    const payments = [
      ...named,
      ...ofAmount.filter(({ id }) => !named.some((each) => each.id === id)),
    ];
    if (only && !other && payments.length === 0) return { to: `/admin/members/${only.member.id}` };

    const columns = chosenOf(allColumns(visit, reading.now));
    return (
      <Console title="Search" lead={`For "${search}"`}>
        {!only && payments.length === 0 && (
          <Card>
            <Empty>
              Nothing was found. Try part of a name, an email, a phone number, an amount, or the
              number of a member, receipt or cheque.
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
          <Card
            title="Payments"
            aside={payments.length >= SHOWN && <small>The latest that match</small>}
          >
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
