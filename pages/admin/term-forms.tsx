import type { VNode } from 'preact';
import { dayBefore } from '../../domain/calendar.js';
import { moneyInWords } from '../../domain/money.js';
import { firstDayOf, isStopped, lastDayOf } from '../../domain/terms/term.js';
import { asLabel } from '../../domain/words.js';
import type { StoredTerm } from '../../ledger/records/term.js';
import type { OtherPlan } from '../../ledger/terms/other-plans.js';
import type { EditPreview } from '../../ledger/terms/preview-edit.js';
import { usePage } from '../frame/context.js';
import { Card, Fold, Table } from '../parts/blocks.js';
import { Button, Confirmation, Field, Fields, Form } from '../parts/form.js';
import { whyNot } from '../parts/tables.js';
import { Timeline } from '../parts/timeline.js';
import { OnDay, TermDates } from '../parts/values.js';
import { ChapterField } from './new-term.js';

const Why = (): VNode => <Field name="reason" label="Why" hint="For the audit log." />;

export function TermForms({ term, others }: { term: StoredTerm; others: OtherPlan[] }): VNode {
  const { config } = usePage();
  const path = `/admin/terms/${term.id}`;
  const { currency } = config.organisation;
  const price = (amount: number | null): string =>
    amount === null
      ? ''
      : `: ${moneyInWords(Math.abs(amount), currency)} ${amount < 0 ? 'credit' : 'to pay'} if changed now`;
  const plans = others.map(({ plan, amount }) => [plan.code, plan.name + price(amount)] as const);
  const cutoff = term.pins.cutoff && term.cutoffAt ? dayBefore(term.cutoffAt, term.timeZone) : null;

  return (
    <>
      <Fold title="Edit dates" action={`${path}/preview`}>
        <Form
          action={`${path}/preview`}
          submit="Preview the change"
          hidden={{ revision: String(term.revision) }}
        >
          <Fields>
            <Field
              name="firstDay"
              label="First day"
              type="date"
              value={firstDayOf(term)}
              required
            />
            <Field
              name="lastDay"
              label="Last day"
              type="date"
              value={lastDayOf(term)}
              hint="Blank: for life."
            />
            <Field
              name="cutoffAt"
              label="Last day of grace"
              type="date"
              value={cutoff}
              hint="Blank: it follows the last day."
            />
          </Fields>
          <Why />
        </Form>
      </Fold>
      {term.endsAt && !isStopped(term) && (
        <Fold title="Extend" action={`${path}/extend`}>
          <Form action={`${path}/extend`} submit="Extend the term">
            <Fields>
              <Field name="months" label="Months" type="number" value={1} required />
              <Why />
            </Fields>
          </Form>
        </Fold>
      )}
      {plans.length > 0 && (
        <Fold title="Change plan" action={`${path}/plan`}>
          <Form action={`${path}/plan`} submit="Change the plan">
            <Field name="plan" label="New plan" options={plans} />
            <Fields>
              <Field
                name="when"
                label="When"
                options={[
                  ['', 'Up now, down at renewal'],
                  ['now', 'Now'],
                  ['at-renewal', 'At the next renewal'],
                ]}
              />
              {!term.billedUntil && (
                <Field
                  name="amount"
                  label="Amount received"
                  type="money"
                  hint="Blank: the price of the change."
                />
              )}
            </Fields>
          </Form>
        </Fold>
      )}
      <Fold
        title={config.chapters.length > 0 ? 'Notes and chapter' : 'Notes'}
        action={`${path}/notes`}
      >
        <Form action={`${path}/notes`} submit="Save" hidden={{ revision: String(term.revision) }}>
          <Field
            name="notes"
            label="Notes"
            rows={3}
            value={term.notes}
            hint="The member can ask to see these."
          />
          <ChapterField value={term.chapterCode} none="No chapter" />
        </Form>
      </Fold>
      <Fold
        title={term.cancellation ? 'Undo the cancellation' : 'Cancel'}
        action={`${path}/cancel`}
      >
        {term.cancellation ? (
          <Form action={`${path}/restore`} submit="Restore the term">
            <Why />
          </Form>
        ) : (
          <Form action={`${path}/cancel`} submit="Cancel the term" look="danger">
            <Fields>
              <Field
                name="when"
                label="When"
                options={[
                  ...(term.endsAt ? [['at-end', 'At the end: keep the paid time'] as const] : []),
                  ['now', 'Now: access ends at once'],
                ]}
                hint="Neither refunds any money."
              />
              <Why />
            </Fields>
          </Form>
        )}
        {term.subscriptionId && !term.cancellation && !term.followed && (
          <Button
            action={`${path}/auto-renewal`}
            hidden={{ on: term.autoRenews ? undefined : 'yes' }}
          >
            {term.autoRenews ? 'Only turn auto-renewal off' : 'Turn auto-renewal back on'}
          </Button>
        )}
      </Fold>
    </>
  );
}

export function Preview({ preview: { term, messages, moved } }: { preview: EditPreview }): VNode {
  const { now } = usePage();
  const path = `/admin/terms/${term.id}`;
  const oncePerKey = messages.filter(
    ({ after }, index) => messages.findIndex((other) => other.after.key === after.key) === index,
  );
  return (
    <Card title="Not saved yet: this is what would change">
      <p>
        The term would run{' '}
        <strong>
          <TermDates term={term} />
        </strong>
        .
      </p>
      <Timeline term={term} marks={messages.map(({ after }) => after)} />
      <Table
        rows={oncePerKey}
        empty="No message is waiting to go out, before or after."
        columns={{
          Message: ({ after }) => asLabel(after.template),
          'As it is': ({ before }) =>
            before?.state === 'scheduled' ? <OnDay day={before.dueAt} /> : 'Not due',
          'After saving': ({ after }) =>
            after.state !== 'scheduled' ? (
              <>
                Not sent<small>{whyNot(after.reason)}</small>
              </>
            ) : (
              <strong>
                {after.dueAt <= now ? 'Goes out at once' : <OnDay day={after.dueAt} />}
              </strong>
            ),
        }}
      />
      {moved.map((other) => (
        <p>
          The term queued behind it would run <TermDates term={other} />.
        </p>
      ))}
      <Confirmation action={`${path}/dates`} submit="Save these dates" back={path} />
    </Card>
  );
}
