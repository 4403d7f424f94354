// The first three steps of a new club: its owner, its name and zone, and a first plan.
import { z } from 'zod';
import { email, line, parseInput } from '../../../domain/fields.js';
import { findLink } from '../../../ledger/sign-in/links.js';
import { createOwner } from '../../../ledger/sign-in/sign-in.js';
import { action, page, type Page } from '../../frame/page.js';
import { Card } from '../../parts/blocks.js';
import { Field, Fields, Form } from '../../parts/form.js';
import { Site } from '../../parts/layouts.js';
import { cookiesOf } from '../../sign-in/sign-in.js';
import { ClubBasics, saveClub } from './club.js';
import { PlanBasics } from './plan-fields.js';
import { savePlan } from './plans.js';

const byLink = { path: '/admin/setup/:secret', need: 'open', limit: 'guesses' } as const;
const owner = { need: { scope: 'config:write' } } as const;

const you = page(byLink, async ({ reading, param, request }) => {
  await findLink(reading, param('secret'), ['setup']);
  return (
    <Site title="Welcome to Tenure" lead="Step 1 of 3: who looks after this club?" narrow>
      <Card>
        <Form action={request.path} submit="Continue">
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

const club = page({ ...owner, path: '/admin/first/club' }, () => (
  <Site title="Your club" lead="Step 2 of 3: you can change these later." narrow>
    <Card>
      <Form action="/admin/first/club" submit="Continue">
        <ClubBasics />
      </Form>
    </Card>
  </Site>
));

const plan = page({ ...owner, path: '/admin/first/plan' }, () => (
  <Site title="Your first plan" lead="Step 3 of 3: what do members buy?">
    <Card>
      <Form action="/admin/first/plan" submit="Finish">
        <PlanBasics />
      </Form>
    </Card>
  </Site>
));

export const setUpPages: Page[] = [
  you,
  action({ ...byLink, on: you }, async (visit) => {
    const details = parseInput(z.object({ name: line(200), email }), visit.form);
    const { token } = await visit.write((change) =>
      createOwner(change, visit.param('secret'), details),
    );
    cookiesOf(visit).signIn(token, visit.reading.now);
    return { to: visit.reading.config.plans.length > 0 ? '/admin' : '/admin/first/club' };
  }),
  club,
  action({ ...owner, path: club.path, on: club }, async (visit) => {
    await saveClub(visit);
    return { to: plan.path };
  }),
  plan,
  action({ ...owner, path: plan.path, on: plan }, async (visit) => {
    await savePlan(visit);
    return { to: '/admin', notice: 'Your club is ready. Add a member, or import your list.' };
  }),
];
