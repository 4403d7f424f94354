import type { VNode } from 'preact';
import { inWords } from '../../../domain/calendar.js';
import { trackOf, type Plan, type SeatRule } from '../../../domain/config/plan.js';
import { amountAsText, DAYS_OF_YEAR } from '../../../domain/words.js';
import { usePage } from '../../frame/context.js';
import { choices, Field, Fields, Tick } from '../../parts/form.js';
import { ChapterField } from '../sale-fields.js';
import { OWN_TRACK, usualTrack } from './read-plan.js';

const KINDS: [string, string][] = [
  ['rolling', 'From the day of payment'],
  ['fixed', 'To a fixed day each year'],
  ['season', 'One season'],
  ['lifetime', 'For life'],
];
const RENEWALS: [string, string][] = [
  ['continuous', 'The old end, also in grace'],
  ['after-end', 'The old end, or the day of payment if later'],
  ['from-payment', 'The day of payment'],
];
const WHO_BUYS: [Plan['sale'], string][] = [
  ['open', 'Anyone, on the joining page'],
  ['renewal-only', 'Only those who renew it'],
  ['staff', 'Nobody: staff give it'],
];
export function PlanBasics({ plan }: { plan?: Plan }): VNode {
  const { currency } = usePage().config.organisation;
  const term: Partial<Record<string, string>> = plan?.term ?? { length: 'P1Y' };
  return (
    <>
      <Fields>
        <Field name="name" label="Plan name" value={plan?.name} required />
        <Field
          name="price"
          label={`Price (${currency.toUpperCase()})`}
          type="money"
          value={plan && amountAsText(plan.price, currency)}
          required
        />
        <Field name="kind" label="A term runs" value={term.kind} options={KINDS} />
      </Fields>
      <Fields>
        <Field
          class="for-kind rolling fixed"
          name="length"
          label="Length"
          value={inWords(term.length ?? 'P1Y')}
          hint="Such as 1 year, 6 months or 90 days."
        />
        <Field
          class="for-kind fixed"
          name="starts"
          label="The year starts on"
          value={term.starts ?? '01-01'}
          options={DAYS_OF_YEAR}
        />
        <Field
          class="for-kind season"
          name="firstDay"
          label="First day"
          type="date"
          value={term.firstDay}
        />
        <Field
          class="for-kind season"
          name="lastDay"
          label="Last day"
          type="date"
          value={term.lastDay}
        />
        <Field
          class="for-kind rolling fixed"
          name="rollover"
          label="Next year is included from"
          value={term.rollover}
          options={[['', 'Never'], ...DAYS_OF_YEAR]}
        />
        <Field
          class="for-kind rolling fixed season"
          name="grace"
          label="Grace period"
          value={inWords(plan?.grace ?? 'P30D')}
          hint="Access after the last day."
        />
      </Fields>
    </>
  );
}

export function PlanDetails({ plan }: { plan?: Plan }): VNode {
  const { config } = usePage();
  const { plans } = config;
  const others = plans.filter(({ code }) => code !== plan?.code);
  const namesOn = (track: string): string =>
    others
      .filter((each) => trackOf(each) === track)
      .map(({ name }) => name)
      .join(', ');
  const tracks = [...new Set([...others.map(trackOf), ...(plan ? [trackOf(plan)] : [])])].map(
    (track) => [track, namesOn(track) || 'No other plan'] as const,
  );
  return (
    <>
      <Field
        name="description"
        label="Description"
        rows={2}
        value={plan?.description}
        hint="Shown on the joining page."
      />
      <Fields>
        <Field
          name="renewal"
          label="A renewal starts from"
          value={plan?.renewal}
          options={RENEWALS}
        />
        <Field
          name="track"
          label="Renews and is renewed by"
          value={plan ? trackOf(plan) : usualTrack(config)}
          options={
            plan && !namesOn(trackOf(plan)) ? tracks : [...tracks, [OWN_TRACK, 'No other plan']]
          }
          hint="Choose no other plan for something extra, such as a locker."
        />
        <ChapterField value={plan?.chapter} none="No chapter" />
      </Fields>
      <div class="for-kind fixed season">
        <Tick name="prorate" label="Late joiners pay only for the days left" on={plan?.prorate} />
      </div>
      <Fields>
        <Field name="sale" label="Who can buy it" value={plan?.sale} options={WHO_BUYS} />
      </Fields>
      <Tick
        name="approval"
        label="Newcomers need approval"
        on={plan?.approval}
        hint="They apply, and pay once you have approved. Renewals need none."
      />
      <Tick name="archived" label="Archived: no longer sold" on={plan?.archived} />
    </>
  );
}

export function SeatFields({ plan }: { plan?: Plan }): VNode {
  const { plans, organisation } = usePage().config;
  const rows: (SeatRule | undefined)[] = [...(plan?.seats ?? []), undefined];
  return (
    <>
      <small>
        For couples, families and companies. A count of 0 takes the number from the quantity bought.
      </small>
      {rows.map((seat, index) => (
        <>
          <Fields tight>
            <Field
              name={`seats.${index}.plan`}
              label="Seats of the plan"
              value={seat?.plan}
              options={choices(plans, 'None')}
            />
            <Field
              name={`seats.${index}.count`}
              label="Count"
              type="number"
              value={seat?.count ?? 1}
            />
            <Field
              name={`seats.${index}.days`}
              label="Own days, if any"
              type="number"
              value={seat?.days}
            />
            <Field
              name={`seats.${index}.price`}
              label="Price of an extra"
              type="money"
              value={
                seat?.price === undefined ? null : amountAsText(seat.price, organisation.currency)
              }
            />
            <Field
              name={`seats.${index}.codeLife`}
              label="Invitations last"
              value={seat?.codeLife && inWords(seat.codeLife)}
              hint="Optional."
            />
          </Fields>
          <Tick
            name={`seats.${index}.paid`}
            label="These count as paid in reports"
            on={seat?.paid ?? true}
          />
        </>
      ))}
    </>
  );
}
