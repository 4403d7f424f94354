import type { VNode } from 'preact';
import { FLAGS } from '../../domain/payments/flags.js';
import type { Warning } from '../../ledger/payments/warnings.js';
import { usePage } from '../frame/context.js';
import { Note } from '../parts/blocks.js';
import { Button } from '../parts/form.js';
import { Money, named, OnDay, TermDates } from '../parts/values.js';

/** Once the form has been sent, a button records just what was warned of. */
export function PaymentWarnings({ warnings }: { warnings: Warning[] }): VNode | null {
  const { sent } = usePage();
  if (warnings.length === 0) return null;
  const isHeld = sent && !sent.problem;
  return (
    <Note tone="warn">
      <div class="stack">
        <div>
          <strong>{isHeld ? 'Not recorded yet. Is this right?' : 'Before you record it'}</strong>
          <ul>
            {warnings.map((warning) => (
              <li>
                <InWords warning={warning} />
              </li>
            ))}
          </ul>
        </div>
        {isHeld && (
          <div class="row">
            <Button action={sent.action} hidden={{ ...sent.values, anyway: 'yes' }}>
              Record it anyway
            </Button>
            <span>or put it right below.</span>
          </div>
        )}
      </div>
    </Note>
  );
}

function InWords({ warning }: { warning: Warning }): VNode {
  const { plans, chapters } = usePage().config;
  if (warning.kind === 'flag') return <>{FLAGS[warning.flag]}</>;
  if (warning.kind === 'odd-amount')
    return (
      <>
        You typed <Money amount={warning.amount} />, but <Money amount={warning.due} /> is due. The
        term is the same whatever the amount.
      </>
    );
  if (warning.kind === 'double-entry') {
    const { id, amount, currency, planCode, paidAt } = warning.payment;
    return (
      <>
        This may be a double entry: they{' '}
        <a href={`/admin/payments/${id}`}>
          paid <Money amount={amount} currency={currency} /> for {named(plans, planCode)}
        </a>{' '}
        on <OnDay day={paidAt} />.
      </>
    );
  }
  const { kind, term } = warning;
  if (kind === 'over')
    return (
      <>
        Its term, <TermDates term={term} />, is over already. Check the day and the year.
      </>
    );
  const theirs = (
    <>
      <a href={`/admin/terms/${term.id}`}>their {named(plans, term.planCode)} term</a> (
      <TermDates term={term} />)
    </>
  );
  if (kind === 'other-chapter')
    return (
      <>
        This starts a second membership, beside {theirs} in{' '}
        {named(chapters, term.chapterCode) || 'no chapter'}. To renew that one, choose the same
        chapter.
      </>
    );
  return (
    <>
      This will overlap {theirs}
      {kind === 'overlap'
        ? ', so some days are paid for twice.'
        : '. It does not renew that term: the two run side by side.'}
    </>
  );
}
