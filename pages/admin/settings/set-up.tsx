// The first three steps of a new club: its owner, its name and zone, and a first plan.
import { findLink } from '../../../ledger/sign-in/links.js';
import { createOwner } from '../../../ledger/sign-in/sign-in.js';
import { secretParams } from '../../frame/inputs.js';
import { action, page, type Page } from '../../frame/page.js';
import { Card } from '../../parts/blocks.js';
import { Field, Fields, Form } from '../../parts/form.js';
import { Site } from '../../parts/layouts.js';
import { newcomer } from '../../sign-in/sign-in.js';
import { clubBasics, ClubBasics, saveClub } from './club.js';
import { EDITING } from './edit-config.js';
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

const plan = page({ ...EDITING, path: '/admin/first/plan' }, () => (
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
  action({ ...byLink, body: newcomer, on: you }, async (visit) => {
    const { token } = await visit.write((change) =>
      createOwner(change, visit.params.secret, visit.body),
    );
    visit.cookies.signIn(token, visit.reading.now);
    return { to: visit.reading.config.plans.length > 0 ? '/admin' : '/admin/first/club' };
  }),
  club,
  action({ ...EDITING, path: club.path, body: clubBasics, on: club }, async (visit) => {
    await saveClub(visit, clubBasics);
    return { to: plan.path };
  }),
  plan,
  action({ ...EDITING, path: plan.path, body: planIn, on: plan }, async (visit) => {
    await savePlan(visit);
    return { to: '/admin', notice: 'Your club is ready. Add a member, or import your list.' };
  }),
];
