// Card and transfer, side by side wherever someone pays.
import type { ComponentChildren, VNode } from 'preact';
import { dayOf } from '../../domain/calendar.js';
import { qrPathOf, transferDetails, type Transfer } from '../../domain/payments/transfer.js';
import { canAutoRenew } from '../../domain/stripe/checkout.js';
import { firstDayOf, type Term } from '../../domain/terms/term.js';
import type { Due } from '../../ledger/dues/dues.js';
import { usePage } from '../frame/context.js';
import { Facts } from '../parts/blocks.js';
import { Tick } from '../parts/form.js';
import { Money, TermDates } from '../parts/values.js';

/** With no bank details, a club that takes cards has no other way to show. */
export function WaysToPay({
  card,
  transfer,
}: {
  card: ComponentChildren;
  transfer: ComponentChildren;
}): VNode {
  const { bank, howToPay } = usePage().config.organisation;
  return (
    <div class="ways">
      {card && (
        <section>
          <h3>Pay by card</h3>
          {card}
        </section>
      )}
      {(bank ?? howToPay ?? !card) && (
        <section>
          <h3>{bank ? 'Pay by bank transfer' : 'Pay the club directly'}</h3>
          {transfer}
        </section>
      )}
    </div>
  );
}

export function CardButton({
  due,
  label,
}: {
  due: Pick<Due, 'plan' | 'term'>;
  label?: string;
}): VNode {
  const { now } = usePage();
  const { plan, term } = due;
  return (
    <>
      {canAutoRenew(plan) && (
        <Tick
          name="autoRenew"
          label="Renew automatically"
          hint={`You can turn this off at any time.${firstDayOf(term) < dayOf(now, term.timeZone) ? ' With it, the term runs from today.' : ''}`}
        />
      )}
      <div class="row">
        <button formNoValidate>{label ?? 'Continue to payment'}</button>
      </div>
    </>
  );
}

/** `request` is where the request for payment is printed. With no reference yet, it shows only where the money goes. */
export function ByTransfer({ of: transfer, request }: { of: Transfer; request?: string }): VNode {
  const club = usePage().config.organisation;
  const { name, bank, howToPay, replyTo } = club;
  const qr = transfer.reference && qrPathOf(club, transfer);
  return (
    <>
      <div class="transfer">
        <dl>
          {transferDetails(club, transfer).map(([label, value]) => (
            <div>
              <dt>{label}</dt>
              <dd>{value}</dd>
            </div>
          ))}
        </dl>
        {qr && <img src={qr} width={164} height={164} alt="A QR code for your banking app" />}
      </div>
      {(howToPay ?? !bank) && (
        <p class="typed">
          {howToPay ??
            `${name} does not take payments online. Please ask ${replyTo ?? 'the treasurer'} how to pay.`}
        </p>
      )}
      {transfer.reference && (
        <small>
          Please give the reference: it tells us whom the money is for, and it never changes. We
          confirm by email once we have your payment.
          {request && (
            <>
              {' '}
              <a href={request}>Print a request for payment</a>.
            </>
          )}
        </small>
      )}
    </>
  );
}

export function PriceFacts({
  term,
  amount,
  credit,
}: {
  term: Term;
  amount: number;
  credit: number;
}): VNode {
  return (
    <Facts
      of={{
        Runs: <TermDates term={term} />,
        Price: <strong>{amount + credit > 0 ? <Money amount={amount} /> : 'Free'}</strong>,
        'After your credit of': credit > 0 && <Money amount={credit} />,
      }}
    />
  );
}
