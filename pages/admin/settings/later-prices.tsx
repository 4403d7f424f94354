import type { VNode } from 'preact';
import { dayOf } from '../../../domain/calendar.js';
import type { Plan } from '../../../domain/config/plan.js';
import { amountAsText } from '../../../domain/words.js';
import { usePage } from '../../frame/context.js';
import { Field, Fields } from '../../parts/form.js';
import { Money, OnDay } from '../../parts/values.js';

const GOES_BY: [string, string][] = [
  ['from', 'Payments made from'],
  ['forTermsFrom', 'Terms that start from'],
];

export function LaterPrices({ plan }: { plan?: Plan }): VNode {
  const { currency } = usePage().config.organisation;
  return (
    <>
      <p class="soft">
        For next year's fee, choose terms: whoever renews early then pays it too. To take a row
        away, clear its price.
      </p>
      {[...(plan?.prices ?? []), undefined].map((each, index) => (
        <Fields>
          <Field
            name={`prices.${index}.price`}
            label={`New price (${currency.toUpperCase()})`}
            type="money"
            value={each && amountAsText(each.price, currency)}
          />
          <Field
            name={`prices.${index}.goesBy`}
            label="Applies to"
            value={each?.forTermsFrom ? 'forTermsFrom' : 'from'}
            options={GOES_BY}
          />
          <Field
            name={`prices.${index}.day`}
            label="This day"
            type="date"
            value={each?.from ?? each?.forTermsFrom}
          />
        </Fields>
      ))}
    </>
  );
}

export function PricesToCome({ plan }: { plan: Plan }): VNode {
  const { config, now } = usePage();
  const today = dayOf(now, config.organisation.timeZone);
  return (
    <>
      {plan.prices.map(
        ({ price, forTermsFrom, from = forTermsFrom }) =>
          from &&
          from > today && (
            <small>
              <Money amount={price} /> {forTermsFrom && 'for terms '}from <OnDay day={from} />
            </small>
          ),
      )}
    </>
  );
}
