import type { VNode } from 'preact';
import { billForMember } from '../../ledger/dues/bills.js';
import type { Due } from '../../ledger/dues/dues.js';
import { nameOfApplicant, type Application } from '../../ledger/records/application.js';
import type { Visit } from '../frame/page.js';
import { Card, linkTo, Note, Table } from '../parts/blocks.js';
import { Money, TermDates } from '../parts/values.js';
import { ByTransfer, WaysToPay } from './ways-to-pay.js';

/** For the account's first page: applications that wait, and all that is owed. */
export async function owedCards(
  { t, reading, services }: Visit,
  memberId: string,
  applications: Application[],
): Promise<VNode> {
  const waiting = applications.filter(({ state }) => state === 'awaiting-approval');
  const bill = await billForMember(reading, memberId);
  const pathOf = ({ applicationId, renews }: Due): string =>
    applicationId ? `/account/applications/${applicationId}` : `/account/terms/${renews?.id}`;
  return (
    <>
      {waiting.map(({ id, applicants: [first] }) => (
        <Note tone="info">
          {t.rich('account.applicationWaits', {
            name: nameOfApplicant(first),
            link: linkTo(`/account/applications/${id}`),
          })}
        </Note>
      ))}
      {bill && (
        <Card title={t('label.toPay')}>
          <Table
            rows={bill.dues}
            empty=""
            columns={{
              [t('label.for')]: (due) => (
                <>
                  <a href={pathOf(due)}>{due.plan.name}</a>
                  <small>{bill.people.find(({ id }) => id === due.memberId)?.name}</small>
                </>
              ),
              [t('label.dates')]: ({ term }) => <TermDates term={term} />,
              [`>${t('label.amount')}`]: ({ amount }) => <Money amount={amount} />,
            }}
          />
          <WaysToPay
            card={
              services.stripe &&
              bill.dues.map((due) => (
                <div class="row">
                  <a class="button" href={pathOf(due)}>
                    {t('pay.for', {
                      name:
                        bill.dues.length > 1
                          ? bill.people.find(({ id }) => id === due.memberId)?.name
                          : due.plan.name,
                    })}
                  </a>
                </div>
              ))
            }
            transfer={<ByTransfer of={bill} request="/account/request" />}
          />
        </Card>
      )}
    </>
  );
}
