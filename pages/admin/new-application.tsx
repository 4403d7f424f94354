// For an application that came on paper or by word of mouth.
import type { VNode } from 'preact';
import { z } from 'zod';
import { aboutWhatIsVisible } from '../../api/http/about.js';
import { planNamed } from '../../domain/config/config.js';
import { code, email, parseInput } from '../../domain/fields.js';
import { apply } from '../../ledger/joining/apply.js';
import { fieldsAskedOn } from '../../ledger/joining/check-application.js';
import { action, page, type Page, type Visit } from '../frame/page.js';
import { FamilyFields, NewcomerFields, peopleIn } from '../parts/applicants.js';
import { Card } from '../parts/blocks.js';
import { FieldInputs } from '../parts/details.js';
import { choices, Field, Fields, Filters, Form } from '../parts/form.js';
import { Console } from '../parts/layouts.js';
import { onSale } from '../parts/values.js';
import { ChapterField } from './sale-fields.js';

const guard = { path: '/admin/new-application', scope: 'members:write' } as const;

function form({ reading: { config } }: Visit, code?: string): VNode {
  const plans = onSale(config);
  const plan = plans.find((each) => each.code === code) ?? plans[0];
  return (
    <Console
      title="Enter an application"
      lead="It needs no link. The applicant is written to, as if they had applied themselves."
    >
      <Card>
        <Filters>
          <Field name="plan" label="Plan" value={plan?.code} options={choices(plans)} />
        </Filters>
        {plan && (
          <Form action={guard.path} hidden={{ plan: plan.code }}>
            <h2>{plan.name}</h2>
            <Fields>
              <NewcomerFields whose="If a member has it, the application is theirs." />
              {!plan.chapter && <ChapterField none="No chapter" />}
              <FieldInputs fields={fieldsAskedOn(config, plan.code)} asks />
            </Fields>
            <FamilyFields plan={plan} />
            <div class="row">
              <button>Save the application</button>
            </div>
          </Form>
        )}
      </Card>
    </Console>
  );
}

const blank = page(
  { ...guard, query: z.object({ plan: code.optional() }), about: aboutWhatIsVisible },
  (visit) => form(visit, visit.query.plan),
);

export const newApplicationPages: Page[] = [
  blank,
  action(
    {
      ...guard,
      alsoNeeds: () => 'terms:write',
      body: (typed, reading) => {
        const sale = parseInput(z.object({ plan: code, chapter: code.optional() }), typed);
        if (typed.more) return { ...sale, email: undefined };
        return {
          ...sale,
          ...parseInput(z.object({ email }), typed),
          ...peopleIn(typed, reading, planNamed(reading.config, sale.plan)),
        };
      },
      about: ({ body }) => (body.email ? { email: body.email, place: body } : {}),
      on: blank,
      keeps: ['plan'],
    },
    async (visit) => {
      const { body, caller, write } = visit;
      if (!body.email) return form(visit, body.plan);
      const { id } = await write((change) => apply(change, caller, body));
      return { to: `/admin/applications/${id}`, notice: 'The application was saved.' };
    },
  ),
];
