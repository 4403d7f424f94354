// Card and transfer, side by side wherever someone pays.
import type { ComponentChildren, VNode } from 'preact';
import { dayOf } from '../../domain/calendar.js';
import { qrPathOf, transferDetails, type Transfer } from '../../domain/payments/transfer.js';
import { canAutoRenew } from '../../domain/stripe/checkout.js';
import { firstDayOf, type Term } from '../../domain/terms/term.js';
import type { Due } from '../../ledger/dues/dues.js';
import { usePage } from '../frame/context.js';
import { Facts, linkTo } from '../parts/blocks.js';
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
  const { t, config } = usePage();
  const { bank, howToPay } = config.organisation;
  return (
    <div class="ways">
      {card && (
        <section>
          <h3>{t('pay.byCard')}</h3>
          {card}
        </section>
      )}
      {(bank ?? howToPay ?? !card) && (
        <section>
          <h3>{bank ? t('pay.byTransfer') : t('pay.directly')}</h3>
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
  const { t, now } = usePage();
  const { plan, term } = due;
  return (
    <>
      {canAutoRenew(plan) && (
        <Tick
          name="autoRenew"
          label={t('pay.autoRenew')}
          hint={t(
            firstDayOf(term) < dayOf(now, term.timeZone)
              ? 'pay.autoRenewFromToday'
              : 'pay.autoRenewHint',
          )}
        />
      )}
      <div class="row">
        <button formNoValidate>{label ?? t('pay.continue')}</button>
      </div>
    </>
  );
}

/** `request` is where the request for payment is printed. With no reference yet, it shows only where the money goes. */
export function ByTransfer({ of: transfer, request }: { of: Transfer; request?: string }): VNode {
  const { t, config } = usePage();
  const club = config.organisation;
  const { name, bank, howToPay, replyTo } = club;
  const qr = transfer.reference && qrPathOf(club, transfer);
  return (
    <>
      <div class="transfer">
        <dl>
          {transferDetails(club, transfer, t).map(([label, value]) => (
            <div>
              <dt>{label}</dt>
              <dd>{value}</dd>
            </div>
          ))}
        </dl>
        {qr && <img src={qr} width={164} height={164} alt={t('transfer.qr')} />}
      </div>
      {(howToPay ?? !bank) && (
        <p class="typed">
          {howToPay ??
            t(replyTo ? 'pay.askAt' : 'pay.askTreasurer', { club: name, email: replyTo })}
        </p>
      )}
      {transfer.reference && (
        <small>
          {t('pay.giveReference')}
          {request && <> {t.rich('pay.print', { link: linkTo(request) })}</>}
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
  const { t } = usePage();
  return (
    <Facts
      of={{
        [t('label.runs')]: <TermDates term={term} />,
        [t('label.price')]: (
          <strong>{amount + credit > 0 ? <Money amount={amount} /> : t('value.free')}</strong>
        ),
        [t('pay.afterCredit')]: credit > 0 && <Money amount={credit} />,
      }}
    />
  );
}
