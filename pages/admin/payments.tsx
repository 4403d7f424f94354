import { aboutFilters } from '../../api/http/about.js';
import { sendCsv } from '../../api/http/files.js';
import { paymentFilter } from '../../api/http/inputs.js';
import { exportPayments } from '../../ledger/exports/export-payments.js';
import { listPayments } from '../../ledger/payments/list-payments.js';
import { findMember } from '../../ledger/records/member.js';
import { PAYMENT_STATUSES } from '../../ledger/records/payment.js';
import { nameOf, namesOf } from '../../ledger/reports/names.js';
import { may } from '../frame/context.js';
import { listRequestIn, paged } from '../frame/inputs.js';
import { address, page, type Page } from '../frame/page.js';
import { Card, More, Tabs } from '../parts/blocks.js';
import { Field, Filters, Hidden } from '../parts/form.js';
import { Console } from '../parts/layouts.js';
import { PaymentsTable } from '../parts/tables.js';

const filtered = {
  query: paged.extend(paymentFilter).omit({ flagged: true }),
  about: aboutFilters,
};

export const paymentPages: Page[] = [
  page(
    { path: '/admin/payments', scope: 'payments:read', ...filtered },
    async ({ t, reading, query, caller }) => {
      const { data, nextCursor } = await listPayments(reading, query, listRequestIn(query));
      const filters = { ...query, cursor: undefined };
      const member = query.member && nameOf(await findMember(reading, query.member));
      return (
        <Console
          title={member ? `Payments of ${member}` : 'Payments'}
          lead="The most recently recorded first."
          actions={
            <>
              {may(caller, 'exports:read') && (
                <a class="button plain" href={address('/admin/payments.csv', filters)}>
                  Export
                </a>
              )}
              {may(caller, 'payments:write') && (
                <a class="button" href="/admin/payments/new">
                  Record a payment
                </a>
              )}
            </>
          }
        >
          <Tabs
            label="Status"
            tabs={[undefined, ...PAYMENT_STATUSES].map((status) => ({
              label: status ? t(`state.${status}`) : 'All',
              href: address('/admin/payments', { ...filters, status }),
              isCurrent: status === query.status,
            }))}
          />
          <Card>
            <Filters>
              <Hidden values={{ status: query.status, member: query.member }} />
              <Field name="paidFrom" label="From" type="date" />
              <Field name="paidTo" label="To" type="date" />
            </Filters>
            <PaymentsTable
              rows={data}
              names={await namesOf(
                reading,
                data.map(({ memberId }) => memberId),
              )}
              empty={
                Object.values(filters).some(Boolean)
                  ? 'No payment matches.'
                  : 'No payments yet. Record one, or upload a bank statement.'
              }
            />
            <More cursor={nextCursor} />
          </Card>
        </Console>
      );
    },
  ),

  page(
    { path: '/admin/payments.csv', scope: 'exports:read', ...filtered },
    async ({ reading, query, response }) => {
      await sendCsv(response, 'payments.csv', await exportPayments(reading, query));
      return null;
    },
  ),
];
