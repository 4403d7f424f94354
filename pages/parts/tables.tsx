// The tables that several pages show.
import type { VNode } from 'preact';
import { FLAGS, type Flag } from '../../domain/payments/flags.js';
import { asLabel } from '../../domain/words.js';
import type { ListedMessage } from '../../ledger/messages/list-messages.js';
import type { PaymentWithTerm } from '../../ledger/payments/list-payments.js';
import { isCollected } from '../../ledger/records/payment.js';
import type { StoredTerm } from '../../ledger/records/term.js';
import type { NamesById } from '../../ledger/reports/names.js';
import type { ForecastEvent } from '../../ledger/terms/forecast.js';
import { usePage } from '../frame/context.js';
import { Fold, Table } from './blocks.js';
import {
  howPaid,
  MemberLink,
  Money,
  named,
  OnDay,
  paidFor,
  State,
  TermBadge,
  TermDates,
  When,
} from './values.js';

interface Props<Row> {
  rows: Row[];
  empty: string;
  /** Given when the rows are of several members. */
  names?: NamesById;
}

export function TermsTable({
  rows,
  empty,
  base,
}: Props<StoredTerm> & { base: '/admin' | '/account' }): VNode {
  const { t } = usePage();
  const { plans, chapters } = usePage().config;
  const columns = {
    [t('label.plan')]: (term: StoredTerm) => (
      <>
        <a href={`${base}/terms/${term.id}`}>{named(plans, term.planCode)}</a>
        <small>
          {[
            named(chapters, term.chapterCode),
            term.trial && t('term.trial'),
            term.autoRenews && t('term.autoRenews'),
          ]
            .filter(Boolean)
            .join(' · ')}
        </small>
      </>
    ),
    [t('label.dates')]: (term: StoredTerm) => <TermDates term={term} />,
    [`>${t('label.state')}`]: (term: StoredTerm) => <TermBadge term={term} />,
  };
  return <Table rows={rows} empty={empty} columns={columns} />;
}

export function PaymentsTable({ rows, empty, names }: Props<PaymentWithTerm>): VNode {
  const { t, config, caller } = usePage();
  return (
    <Table
      rows={rows}
      empty={empty}
      columns={{
        [t('label.date')]: ({ paidAt }) => <OnDay day={paidAt} />,
        Member: !!names && (({ memberId }) => <MemberLink id={memberId} names={names} />),
        [t('label.for')]: (payment) => (
          <>
            {caller.role && payment.term ? (
              <a href={`/admin/terms/${payment.termId}`}>{paidFor(config, payment, t)}</a>
            ) : (
              paidFor(config, payment, t)
            )}
            {caller.role && <small>{FLAGS[payment.flag as Flag]}</small>}
          </>
        ),
        [t('label.how')]: (payment) => (
          <>
            {howPaid(payment, t)}
            <small class="beside">{payment.reference}</small>
          </>
        ),
        [t('label.status')]: ({ status }) => <State of={status} />,
        [`>${t('label.amount')}`]: ({ id, amount, currency, refunded, status }) => (
          <>
            <span class={status === 'void' ? 'struck' : undefined}>
              {caller.role ? (
                <a class="amount" href={`/admin/payments/${id}`}>
                  <Money amount={amount} currency={currency} />
                </a>
              ) : (
                <Money amount={amount} currency={currency} />
              )}
            </span>
            {refunded > 0 && (
              <small>{t('payments.refunded', { amount: t.money(refunded, currency) })}</small>
            )}
          </>
        ),
        '>':
          !caller.role &&
          ((payment) =>
            isCollected(payment) && (
              <a class="button plain" href={`/account/payments/${payment.id}/receipt`}>
                {t('receipt.title', { number: payment.number })}
              </a>
            )),
      }}
    />
  );
}

const WHY_NOT: Record<string, string> = {
  renewed: 'The member renewed',
  cancelled: 'The term was cancelled or voided',
  'auto-renews': 'It renews automatically',
  'before-term': 'Due before the term was entered',
  'before-rule': 'Due before this reminder was set up',
  'before-recipient': 'Due before they managed it',
  'wrong-state': 'It does not apply at that time',
  superseded: 'A later message took its place',
  removed: 'The reminder or recipient was removed',
  left: 'The member has left',
  correction: 'A correction put its day in the past',
  unconfirmed: 'The provider never answered; it may have arrived',
};

export function whyNot(reason: string | null): string | null {
  return reason && (WHY_NOT[reason] ?? asLabel(reason));
}

export function MessagesTable({ rows, empty }: Props<ListedMessage>): VNode {
  return (
    <Table
      rows={rows}
      empty={empty}
      columns={{
        Message: ({ id, template, to, recipient }) => (
          <>
            <a href={`/admin/mailbox/${id}`}>{asLabel(template)}</a>
            <small class="beside">{to ?? recipient?.email}</small>
          </>
        ),
        When: ({ finishedAt, dueAt }) => <When at={finishedAt ?? dueAt} />,
        '>State': ({ state, reason }) => (
          <>
            <State of={state} />
            <small>{whyNot(reason)}</small>
          </>
        ),
      }}
    />
  );
}

/** A member's or a term's mail. What will never go out is folded away. */
export function OwnMail({ rows, empty }: Props<ListedMessage>): VNode {
  const unsent = rows.filter(({ state }) => state === 'suppressed');
  return (
    <>
      <MessagesTable rows={rows.filter((row) => !unsent.includes(row))} empty={empty} />
      {unsent.length > 0 && (
        <Fold title={`Not sent (${unsent.length})`}>
          <MessagesTable rows={unsent} empty="" />
        </Fold>
      )}
    </>
  );
}

const HAPPENS = {
  start: 'Term starts',
  grace: 'Grace begins',
  cutoff: 'Access ends',
  cancellation: 'Cancellation takes effect',
};

export function ForecastTable({ rows, empty, names }: Required<Props<ForecastEvent>>): VNode {
  const { plans } = usePage().config;
  return (
    <Table
      rows={rows}
      empty={empty}
      columns={{
        Day: ({ day }) => <OnDay day={day} />,
        Member: ({ member, term, plan }) => (
          <>
            <a href={`/admin/terms/${term}`}>{names.get(member)}</a>
            <small class="beside">{named(plans, plan)}</small>
          </>
        ),
        'What happens': ({ kind, template = '', member, recipient = member }) =>
          kind === 'message' ? (
            <>
              Mail: {asLabel(template)}
              {recipient !== member && <small>to {names.get(recipient)}</small>}
            </>
          ) : (
            HAPPENS[kind]
          ),
      }}
    />
  );
}
