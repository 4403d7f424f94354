import { aboutWhatIsVisible } from '../../../api/http/about.js';
import { inWords, roughDays } from '../../../domain/calendar.js';
import { planNamed } from '../../../domain/config/config.js';
import { remindersOf } from '../../../domain/messages/reminder-rules.js';
import { Refusal } from '../../../domain/refusal.js';
import { canAutoRenew } from '../../../domain/stripe/checkout.js';
import { pricedAt } from '../../../domain/terms/price.js';
import type { Reading } from '../../../ledger/records/ledger.js';
import { previewPriceMoves } from '../../../ledger/stripe/move-subscribers.js';
import { mayEverywhere } from '../../frame/context.js';
import { codeParams } from '../../frame/inputs.js';
import { action, page, type Page, type Visit } from '../../frame/page.js';
import { Badge, Card, Table } from '../../parts/blocks.js';
import { Field, Form } from '../../parts/form.js';
import { Console } from '../../parts/layouts.js';
import { Money, termInWords } from '../../parts/values.js';
import { editConfig, EDITING, LOOKING, withEntry, withoutEntry } from './edit-config.js';
import { CodeField, codeOfNew, MoveUp, moveUpAction, Remove } from './entries.js';
import { FinerPoints } from './finer-points.js';
import { LaterPrices, PricesToCome } from './later-prices.js';
import { PlanBasics, PlanDetails, SeatFields } from './plan-fields.js';
import { editedPlan, planIn, type PlanForm } from './read-plan.js';
import { ReminderFields } from './reminder-fields.js';

/** With no code, it adds a plan. */
export function savePlan(visit: Visit & { body: PlanForm }, code?: string): Promise<void> {
  return editConfig(visit, (config) => {
    const old = code
      ? planNamed(config, code)
      : { code: codeOfNew(visit.body.newCode, visit.body.name, config.plans) };
    return {
      plans: withEntry(config.plans, editedPlan(old, visit.body)),
    };
  });
}

function pricesOf({ config }: Reading, code: string): string {
  const { price, prices } = planNamed(config, code);
  return JSON.stringify([price, prices]);
}

function formPages(path: string): Page[] {
  const params = codeParams.partial();
  const form = page(
    { path, ...LOOKING, params, about: aboutWhatIsVisible },
    ({ reading, params, caller }) => {
      const plan = params.code ? planNamed(reading.config, params.code) : undefined;
      return (
        <Console
          title={plan?.name ?? 'New plan'}
          narrow
          lead={
            plan &&
            'A new price or length applies to later sales. New reminders reach running terms.'
          }
          actions={
            plan &&
            canAutoRenew(plan) &&
            mayEverywhere(caller, 'payments:read') && (
              <a class="button plain" href={`/admin/plans/${plan.code}/subscribers`}>
                Subscribers' prices
              </a>
            )
          }
        >
          <Form submit={mayEverywhere(caller, 'config:write') ? 'Save the plan' : undefined}>
            <Card>
              <PlanBasics plan={plan} />
              <PlanDetails plan={plan} />
            </Card>
            <Card title="Prices from a date">
              <LaterPrices plan={plan} />
            </Card>
            <Card title="Reminders">
              <ReminderFields plan={plan} />
            </Card>
            <Card title="Seats">
              <SeatFields plan={plan} />
            </Card>
            <Card title="Finer points">
              <FinerPoints plan={plan} />
              {!plan && <CodeField />}
            </Card>
            <Card title="Stripe">
              <Field
                name="stripePrices"
                label="Prices of your own Payment Links and invoices"
                rows={2}
                value={plan?.stripePrices.join('\n')}
                hint={`One id a line. Not needed for the joining page.${plan ? ` This plan's code is ${plan.code}.` : ''}`}
              />
            </Card>
          </Form>
          {plan && (
            <Remove what="plan" path={`/admin/plans/${plan.code}`}>
              If it was ever used, it is archived instead.
            </Remove>
          )}
        </Console>
      );
    },
  );
  return [
    form,
    action({ path, ...EDITING, params, body: planIn, on: form }, async (visit) => {
      const { code } = visit.params;
      await savePlan(visit, code);
      const saved = await visit.services.ledger.read();
      const isRepriced =
        code &&
        mayEverywhere(visit.caller, 'payments:read') &&
        pricesOf(saved, code) !== pricesOf(visit.reading, code) &&
        (await previewPriceMoves(saved, code)).length > 0;
      return {
        to: isRepriced ? `/admin/plans/${code}/subscribers` : '/admin/plans',
        notice: 'The plan was saved.',
      };
    }),
  ];
}

const list = page(
  { path: '/admin/plans', ...LOOKING, about: aboutWhatIsVisible },
  ({ t, reading, caller }) => (
    <Console
      title="Plans"
      lead="What the club sells, in the order that people see it."
      actions={
        mayEverywhere(caller, 'config:write') && (
          <a class="button" href="/admin/new-plan">
            Add a plan
          </a>
        )
      }
    >
      <Card>
        <Table
          rows={reading.config.plans}
          empty="No plans yet. Add one, and people can join."
          columns={{
            Plan: ({ code, name, archived, sale, approval }) => (
              <>
                <a href={`/admin/plans/${code}`}>{name}</a>{' '}
                {archived && <Badge tone="quiet">Archived</Badge>}
                <small>
                  {[
                    { open: '', 'renewal-only': 'Renewals only', staff: 'Given by staff' }[sale],
                    approval && 'Needs approval',
                  ]
                    .filter(Boolean)
                    .join(' · ')}
                </small>
              </>
            ),
            Term: (plan) => termInWords(plan, t),
            Grace: ({ grace }) => (roughDays(grace) > 0 ? inWords(grace) : 'None'),
            Reminders: (plan) => remindersOf(plan).length || 'None',
            Seats:
              reading.config.plans.some(({ seats }) => seats.length > 0) &&
              (({ seats }) => seats.map(({ count }) => count || 'As bought').join(' + ')),
            '>Price': (plan) => (
              <>
                <Money amount={pricedAt(plan, reading.now, reading.config).price} />
                <PricesToCome plan={plan} />
              </>
            ),
            '>':
              mayEverywhere(caller, 'config:write') &&
              reading.config.plans.length > 1 &&
              ((plan) =>
                plan !== reading.config.plans[0] && (
                  <MoveUp list="/admin/plans" code={plan.code} />
                )),
          }}
        />
      </Card>
    </Console>
  ),
);

const remove = action(
  { path: `${list.path}/:code/remove`, ...EDITING, params: codeParams, on: list },
  async (visit) => {
    const { code } = visit.params;
    await editConfig(visit, ({ plans, grants, fields }) => {
      const namedBy = [
        ...grants.map(({ plan }) => plan),
        ...fields.flatMap((field) => field.plans ?? []),
        ...withoutEntry(plans, code).flatMap(({ seats }) => seats.map(({ plan }) => plan)),
      ];
      if (namedBy.includes(code))
        throw new Refusal(
          'conflict',
          'plan_in_use',
          "A grant, a field or another plan's seats name this plan. Change those first, or archive it.",
        );
      return { plans: withoutEntry(plans, code) };
    });
    const { plans } = (await visit.services.ledger.read()).config;
    return {
      to: list.path,
      notice: plans.some((plan) => plan.code === code)
        ? 'The plan has been used, so it was archived and stays on record.'
        : 'The plan was removed.',
    };
  },
);

export const planPages: Page[] = [
  list,
  ...formPages('/admin/new-plan'),
  ...formPages('/admin/plans/:code'),
  moveUpAction('plans', list),
  remove,
];
