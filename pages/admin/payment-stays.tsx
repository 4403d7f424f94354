import type { VNode } from 'preact';
import { stands, type Payment } from '../../ledger/records/payment.js';
import type { StoredTerm } from '../../ledger/records/term.js';
import { may, usePage } from '../frame/context.js';
import { Note } from '../parts/blocks.js';
import { Button } from '../parts/form.js';
import { Money } from '../parts/values.js';

/** People cancel a term to take back a wrong entry, which leaves its money in the revenue. */
export function PaymentStays({
  term,
  payments,
}: {
  term: StoredTerm;
  payments: Payment[];
}): VNode | null {
  const { caller, now } = usePage();
  const payment = payments.find((each) => each.purpose === 'term' && stands(each));
  if (!payment || !may(caller, 'payments:write')) return null;
  const path = `/admin/payments/${payment.id}`;
  const isOffline = payment.source === 'offline';
  const isAhead = term.startsAt > now;
  const link = (form: string, words: string): VNode => (
    <a class="button plain" href={`${path}?open=${form}`}>
      {words}
    </a>
  );
  return (
    <Note tone="warn">
      <div class="stack">
        <p>
          {isAhead && 'This term has not begun. '}Cancelling leaves its payment of{' '}
          <Money amount={payment.amount - payment.refunded} currency={payment.currency} /> in the
          revenue.{' '}
          {isOffline &&
            (isAhead
              ? 'If it was entered by mistake, void the payment, and the term goes with it.'
              : 'If it was entered wrongly, put the payment right, and the term follows.')}
        </p>
        <div class="row">
          {isOffline && (
            <>
              <Button action={`${path}/void/preview`} look={isAhead ? 'main' : 'plain'}>
                Void its payment
              </Button>
              {term.replaces.length === 0 && link('move', 'Move it to another member')}
              {link('correct', 'Correct it')}
            </>
          )}
          {payment.amount > payment.refunded && link('refund', 'Refund it')}
        </div>
      </div>
    </Note>
  );
}
