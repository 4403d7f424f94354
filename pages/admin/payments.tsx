import { aboutFilters } from '../../api/http/about.js';
import { sendCsv } from '../../api/http/files.js';
import { paymentFilter } from '../../api/http/inputs.js';
import { asLabel } from '../../domain/words.js';
import { exportPayments } from '../../ledger/exports/export-payments.js';
import { listPayments } from '../../ledger/payments/list-payments.js';
import { PAYMENT_STATUSES } from '../../ledger/records/payment.js';
import { namesOf } from '../../ledger/reports/names.js';
import { may } from '../frame/context.js';
import { listRequestIn, paged } from '../frame/inputs.js';
import { address, page, type Page } from '../frame/page.js';
import { Card, More } from '../parts/blocks.js';
import { Field, Filters } from '../parts/form.js';
import { Console } from '../parts/layouts.js';
import { PaymentsTable } from '../parts/tables.js';

const filtered = {
  query: paged.extend(paymentFilter).omit({ flagged: true }),
  about: aboutFilters,
};

export const paymentPages: Page[] = [
  page(
    { path: '/admin/payments', scope: 'payments:read', ...filtered },
    async ({ reading, query, caller }) => {
      const { data, nextCursor } = await listPayments(reading, query, listRequestIn(query));
      return (
        <Console
          title="Payments"
          lead="The most recently recorded first."
          actions={
            <>
              <a
                class="button plain"
                href={address('/admin/payments.csv', { ...query, cursor: undefined })}
              >
                Export
              </a>
              {may(caller, 'payments:write') && (
                <a class="button" href="/admin/payments/new">
                  Record a payment
                </a>
              )}
            </>
          }
        >
          <Card>
            <Filters>
              <Field
                name="status"
                label="Status"
                options={[
                  ['', 'Any'],
                  ...PAYMENT_STATUSES.map((status) => [status, asLabel(status)] as const),
                ]}
              />
              <Field name="paidFrom" label="From" type="date" />
              <Field name="paidTo" label="To" type="date" />
            </Filters>
            <PaymentsTable
              rows={data}
              names={await namesOf(
                reading,
                data.map(({ memberId }) => memberId),
              )}
              empty="No payments to show."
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
