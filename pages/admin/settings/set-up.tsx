// The first steps of a new club: its owner, its name and zone, its plans, and what is left.
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import type { Values } from '../../../api/http/guard.js';
import { checkConfig } from '../../../domain/config-file/config-file.js';
import { currencyIn, READY_PLANS, readyPlans } from '../../../domain/config/first-steps.js';
import { parseInput } from '../../../domain/fields.js';
import { Refusal } from '../../../domain/refusal.js';
import { dayOfYearFromWords, DAYS_OF_YEAR } from '../../../domain/words.js';
import type { Reading } from '../../../ledger/records/ledger.js';
import { findLink } from '../../../ledger/sign-in/links.js';
import { createOwner } from '../../../ledger/sign-in/sign-in.js';
import { money, secretParams } from '../../frame/inputs.js';
import { action, page, type Page } from '../../frame/page.js';
import { Card } from '../../parts/blocks.js';
import { Field, Fields, Form } from '../../parts/form.js';
import { Console, Site } from '../../parts/layouts.js';
import { newcomer } from '../../sign-in/sign-in.js';
import { clubBasics, ClubBasics, saveClub } from './club.js';
import { editConfig, EDITING } from './edit-config.js';
import { PlanBasics } from './plan-fields.js';
import { savePlan } from './plans.js';
import { planIn } from './read-plan.js';

const byLink = { path: '/admin/setup/:secret', open: true, params: secretParams } as const;

const you = page(byLink, async ({ reading, params }) => {
  await findLink(reading, params.secret, ['setup']);
  return (
    <Site title="Welcome to Tenure" lead="Step 1 of 3: who looks after this club?" narrow>
      <Card>
        <Form submit="Continue">
          <Fields>
            <Field name="name" label="Your name" required />
            <Field
              name="email"
              label="Your email"
              type="email"
              required
              hint="You will sign in with this."
            />
          </Fields>
        </Form>
      </Card>
    </Site>
  );
});

const club = page({ ...EDITING, path: '/admin/first/club' }, () => (
  <Site title="Your club" lead="Step 2 of 3: you can change these later." narrow>
    <Card>
      <Form action="/admin/first/club" submit="Continue">
        <ClubBasics />
      </Form>
    </Card>
  </Site>
));

const plan = page({ ...EDITING, path: '/admin/first/plan' }, ({ reading: { config } }) => (
  <Site title="Your plans" lead="Step 3 of 3: what do members buy?">
    <Card title="Start with the usual ones">
      <Form action="/admin/first/plans" submit="Use these plans">
        <p class="soft">
          Give a price in {config.organisation.currency.toUpperCase()} to those that you want.
          Family has room for a second adult and four juniors.
        </p>
        <Fields tight>
          {Object.entries(READY_PLANS).map(([code, name]) => (
            <Field name={code} label={name} type="money" />
          ))}
        </Fields>
        <Field
          name="starts"
          label="The membership year starts on"
          options={[['', 'The day that each member pays'], ...DAYS_OF_YEAR]}
        />
      </Form>
    </Card>
    <Card title="Or make your own">
      <Form action="/admin/first/plan" submit="Finish">
        <PlanBasics />
      </Form>
    </Card>
  </Site>
));

const READY = { to: '/admin/first/done' };

const done = page({ ...EDITING, path: READY.to }, async ({ reading, services }) => {
  const { db, config } = reading;
  const { bank, logo } = config.organisation;
  const left = [
    !(await db.member.findFirst()) && (
      <>
        <a href="/admin/imports">Import your members</a> from a spreadsheet, or share{' '}
        <a href="/join">the joining page</a>.
      </>
    ),
    !bank && (
      <>
        <a href="/admin/club">Give your bank details</a>, so that members can pay by transfer.
      </>
    ),
    !logo && (
      <>
        <a href="/admin/club">Add your logo and colour</a>.
      </>
    ),
    (await db.staff.count()) < 2 && (
      <>
        <a href="/admin/staff">Invite your treasurer</a>.
      </>
    ),
    !services.sendsMail &&
      'Ask whoever runs Tenure to connect your mail. Until then, letters only go to the Mailbox page.',
    !services.stripe && 'To take cards, ask whoever runs Tenure to connect Stripe.',
  ].filter(Boolean);
  return (
    <Console
      title="Your club is ready"
      actions={
        <a class="button" href="/admin">
          Go to the dashboard
        </a>
      }
    >
      {left.length > 0 && (
        <Card title="What is left to do">
          <ol>
            {left.map((step) => (
              <li>{step}</li>
            ))}
          </ol>
        </Card>
      )}
    </Console>
  );
});

function readyPlansIn(typed: Values, { config }: Reading): { plans: object[] } {
  const price = money(config.organisation.currency).optional();
  const prices = parseInput(
    z.object({ adult: price, junior: price, family: price, life: price }),
    typed,
  );
  const plans = readyPlans(prices, typed.starts && dayOfYearFromWords(typed.starts));
  if (plans.length === 0)
    throw Refusal.field('price_required', 'adult', 'needs a price, or another plan does');
  return { plans };
}

export const setUpPages: Page[] = [
  you,
  action({ ...byLink, body: newcomer, on: you }, async (visit) => {
    const { token } = await visit.write((change) =>
      createOwner(change, visit.params.secret, visit.body),
    );
    visit.cookies.signIn(token, visit.reading.now);
    return { to: visit.reading.config.plans.length > 0 ? '/admin' : '/admin/first/club' };
  }),
  club,
  action({ ...EDITING, path: club.path, body: clubBasics, on: club }, async (visit) => {
    const { timeZone = '', currency = currencyIn(timeZone) } = visit.body;
    if (!currency)
      throw Refusal.field('currency_required', 'currency', 'must be chosen for this time zone');
    await saveClub({ ...visit, body: { ...visit.body, currency } }, clubBasics);
    return { to: plan.path };
  }),
  plan,
  action({ ...EDITING, path: plan.path, body: planIn, on: plan }, async (visit) => {
    await savePlan(visit);
    return READY;
  }),
  action(
    { ...EDITING, path: '/admin/first/plans', body: readyPlansIn, on: plan },
    async (visit) => {
      // Neither a second click nor an old form may replace a club's plans.
      await editConfig(visit, ({ plans }) => (plans.length > 0 ? {} : visit.body));
      const { config } = await visit.services.ledger.read();
      const wanted = checkConfig({ organisation: config.organisation, ...visit.body });
      return isDeepStrictEqual(config.plans, wanted.plans)
        ? READY
        : {
            to: '/admin/plans',
            notice: 'You have plans already, so nothing was changed. Edit them here.',
          };
    },
  ),
  done,
];
