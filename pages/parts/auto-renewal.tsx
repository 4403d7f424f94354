import type { VNode } from 'preact';
import type { Key } from '../../domain/languages/en.js';
import type { StoredTerm } from '../../ledger/records/term.js';
import type { SubscriptionOfTerm } from '../../ledger/subscriptions/subscription-of.js';
import { usePage } from '../frame/context.js';
import { Note } from './blocks.js';

/** What Stripe will do at the end of a term, in words that suit staff and members alike. */
export function RenewalState({
  term,
  subscription,
}: {
  term: StoredTerm;
  subscription: SubscriptionOfTerm;
}): VNode {
  const { t } = usePage();
  const { request } = subscription;
  return (
    <>
      {request === 'refused' && <Note tone="warn">{t('autoRenewal.refused')}</Note>}
      <p>
        {t(stateOf(subscription))} {request === 'pending' && t('autoRenewal.pending')}
      </p>
      {isAwaited(term) && <p>{t('autoRenewal.debit')}</p>}
    </>
  );
}

function stateOf({ paused, failing, mayBill }: SubscriptionOfTerm): Key {
  if (!mayBill) return 'autoRenewal.isOff';
  if (paused) return 'autoRenewal.paused';
  return failing ? 'autoRenewal.failing' : 'autoRenewal.isOn';
}

export function isAwaited({ pins, handoverAt }: StoredTerm): boolean {
  return !!pins.awaitedUntil && !handoverAt;
}

/** Whether to ask for a renewal. */
export function isUpToMember(term: StoredTerm, subscription: SubscriptionOfTerm | null): boolean {
  return !term.followed && !isAwaited(term) && (!subscription?.mayBill || subscription.failing);
}
