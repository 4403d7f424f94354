import type { VNode } from 'preact';
import type { StoredTerm } from '../../ledger/records/term.js';
import type { SubscriptionOfTerm } from '../../ledger/subscriptions/subscription-of.js';
import { Note } from './blocks.js';

/** What Stripe will do at the end of a term, in words that suit staff and members alike. */
export function RenewalState({
  term,
  subscription,
}: {
  term: StoredTerm;
  subscription: SubscriptionOfTerm;
}): VNode {
  const { request } = subscription;
  return (
    <>
      {request === 'refused' && (
        <Note tone="warn">
          The last change did not go through at Stripe, and the club has been told. You can try
          again.
        </Note>
      )}
      <p>
        {stateInWords(subscription)} {request === 'pending' && 'Stripe has yet to confirm this.'}
      </p>
      {isAwaited(term) && (
        <p>A bank debit for the renewal is on its way. The membership stays open meanwhile.</p>
      )}
    </>
  );
}

function stateInWords({ paused, failing, mayBill }: SubscriptionOfTerm): string {
  if (paused && mayBill)
    return 'It is paused: nothing is charged until the subscription is resumed.';
  if (failing && mayBill)
    return 'The renewal could not be collected. Paying another way ends the subscription.';
  return mayBill
    ? 'It is on: this membership renews by itself. If it is turned off, the time that is paid for still runs.'
    : 'It is off: this membership ends unless it is renewed.';
}

export function isAwaited({ pins, handoverAt }: StoredTerm): boolean {
  return !!pins.awaitedUntil && !handoverAt;
}

/** Whether to ask for a renewal. */
export function isUpToMember(term: StoredTerm, subscription: SubscriptionOfTerm | null): boolean {
  return !term.followed && !isAwaited(term) && (!subscription?.mayBill || subscription.failing);
}
