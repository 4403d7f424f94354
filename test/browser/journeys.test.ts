// One club, from its set-up link on, in real Chromium on the real servers. Each test goes on from
// the last.
import { launchChromium } from '../support/chromium.js';
import { eventually } from '../support/eventually.js';
import { openLive } from '../support/live.js';
import { startResend } from '../support/resend-fake.js';
import { startStripe } from '../support/stripe/fake.js';
import { linkFor } from '../support/visitor.js';
import {
  check,
  mailedLink,
  newVisitor,
  open,
  reloadUntil,
  submit,
  text,
  unfold,
} from './browsing.js';

const SCRIPT = '<script>alert(1)</script>';
const ADA = 'ada@example.org';

let live, stripe, resend, browser, staff, ada;

beforeAll(async () => {
  [stripe, resend, browser] = await Promise.all([startStripe(), startResend(), launchChromium()]);
  const blank = { organisation: { name: 'Our club', timeZone: 'UTC', currency: 'usd' }, plans: [] };
  const temporalUi = { url: 'http://127.0.0.1:8233', namespace: 'default' };
  live = await openLive(blank, {
    stripe: stripe.connect(),
    mailer: resend.mailer(),
    sendsMail: true,
    temporalUi,
  });
  stripe.app.get('/pay/:id', (_request, response) =>
    response.send('<form method="post"><button>Pay</button></form>'),
  );
  stripe.app.post('/pay/:id', async ({ params }, response) => {
    stripe.complete(params.id, { email: ADA, name: SCRIPT });
    await hearStripe();
    const { success_url } = stripe.open.get(params.id);
    response.redirect(303, success_url.replace('{CHECKOUT_SESSION_ID}', params.id));
  });
  [staff, ada] = [await newVisitor(browser, live.url), await newVisitor(browser, live.url)];
}, 300_000);

async function hearStripe() {
  for (const event of stripe.news()) await live.deliver(event);
}

async function pay(page) {
  await page.waitForURL(`${stripe.url}/pay/*`);
  await page.getByRole('button', { name: 'Pay' }).click();
  await page.waitForURL(`${live.url}/**`);
  await page.getByText('This page updates by itself').waitFor({ state: 'hidden' });
  await check(page);
}

async function followSignInLink(page, email: string) {
  await open(page, await mailedLink(resend, email, /Sign in/));
  await submit(page, 'Sign in');
}

test('a treasurer sets up a club, and a refused form keeps what was typed', async () => {
  await open(staff, await linkFor(live, { purpose: 'setup' }));
  await submit(staff, 'Continue', { 'Your name': 'Olive', 'Your email': 'olive@example.org' });
  await open(staff, '/admin/first/club');
  await submit(staff, 'Continue', {
    'Club name': 'Harbour Rowing',
    'Time zone': 'Australia/Sydney',
    Currency: 'USD: US Dollar',
  });
  await submit(staff, 'Finish', {
    'Plan name': 'Annual',
    'Price (USD)': '1,200',
    'Grace period': '60 days',
  });
  await check(staff, { again: true });
  expect(await staff.getByRole('alert').innerText()).toContain(
    'Price: must be an amount such as 120.00',
  );
  expect([
    await staff.getByLabel('Plan name').inputValue(),
    await staff.getByLabel('Price (USD)').getAttribute('aria-invalid'),
  ]).toEqual(['Annual', 'true']);
  await submit(staff, 'Finish', { 'Price (USD)': '120' });

  expect(await text(staff)).toContain('Your club is ready');
  expect(await live.get('config')).toMatchObject({
    organisation: { name: 'Harbour Rowing', timeZone: 'Australia/Sydney' },
    plans: [
      { code: 'annual', price: 12000, grace: 'P60D', term: { kind: 'rolling', length: 'P1Y' } },
    ],
  });
});

test('she adds a family plan with its own reminder, a group and a grant', async () => {
  await open(staff, '/admin/new-plan');
  await submit(staff, 'Save the plan', {
    'Plan name': 'Family',
    'Price (USD)': '300',
    'Renews and is renewed by': 'Annual',
    'Choose the reminders myself': true,
    'Reminder 1': 'Renew now',
    'Seats of the plan': 'Annual',
    Count: '2',
  });
  const saved = await live.get('config');
  expect(saved.plans[1]).toMatchObject({
    track: 'annual',
    reminders: [{ template: 'renew-now', anchor: 'end', offset: '-P7D' }],
    seats: [{ plan: 'annual', count: 2 }],
  });
  for (const code of ['annual', 'family']) {
    await open(staff, `/admin/plans/${code}`);
    await submit(staff, 'Save the plan');
  }
  expect(await live.get('config')).toEqual(saved);

  await open(staff, '/admin/staff');
  await staff.getByRole('link', { name: 'Olive' }).click();
  await submit(staff, 'Save', { 'May change grants': true });
  await open(staff, '/admin/groups');
  await unfold(staff, 'Add a group');
  await submit(staff, 'Add the group', { Name: 'Rowers', Permissions: 'boats.book' });
  await unfold(staff, 'Add or change a grant');
  await submit(staff, 'See who is affected');
  expect((await live.get('config')).grants).toEqual([]);
  await submit(staff, 'Confirm');
  expect((await live.get('config')).grants).toMatchObject([
    { plan: 'annual', group: 'rowers', enabled: true },
  ]);
});

test('someone joins, pays, and signs in by a mailed link', async () => {
  await open(ada, '/');
  await ada.getByRole('link', { name: 'Choose Annual' }).click();
  await check(ada);
  expect(await text(ada)).toContain('$120.00');
  await submit(ada, 'Continue to payment');
  await pay(ada);
  expect(await text(ada)).toMatch(/The membership is in place.*Annual/);
  expect(await live.hasAccess(ADA)).toBe(true);

  await open(ada, '/account');
  await submit(ada, 'Email me a link', { Email: ADA });
  await followSignInLink(ada, ADA);
  expect(await text(ada)).toMatch(
    /^<script>alert\(1\)<\/script> Member number 1 Membership card You are a member/,
  );
  await eventually(async () =>
    expect(await live.list('messages?template=sign-in')).toMatchObject([
      { state: 'sent', text: null },
    ]),
  );
});

test('an edit shows how the messages will move, and saving it moves the timer', async () => {
  const [term] = await live.list(`terms?member=${ADA}`);
  const nextStep = async () =>
    (await live.temporal.client.workflow.getHandle(term.workflowId).query('timeline'))[0].at;
  const before = await eventually(nextStep);
  await open(staff, `/admin/members/${term.member}`);
  expect(await text(staff)).toContain('Rowers Annual term');
  await staff.getByRole('link', { name: 'Annual', exact: true }).first().click();
  expect(
    await staff.getByRole('link', { name: 'Open in Temporal' }).getAttribute('href'),
  ).toContain(`/workflows/term%2F${term.id}`);

  await unfold(staff, 'Edit dates');
  await submit(staff, 'Preview the change', { 'Last day': '2055-07-20' });
  expect(await text(staff)).toMatch(/Renew soon .{10,14} 22 Jun 2055/);
  expect(await nextStep()).toBe(before);
  await submit(staff, 'Save these dates');
  await eventually(async () => expect(await nextStep()).toBe('2055-06-21T23:00:00.000Z'));
  expect(await text(staff)).toMatch(/Term edited .*Olive.* Last day: .* → 20 Jul 2055 Grace until/);
});

test('she upgrades and invites a friend, who has no account yet and takes the seat', async () => {
  await ada.getByRole('link', { name: 'Annual' }).click();
  await submit(ada, 'Upgrade to Family');
  await pay(ada);
  await open(ada, `/account/terms/${(await live.list(`terms?member=${ADA}`))[0].id}`);
  await reloadUntil(ada, 'Family membership');
  await unfold(ada, 'Link to share');
  const link = await ada.locator('.secret').first().innerText();
  await check(ada, { again: true });

  const ben = await newVisitor(browser, live.url);
  await open(ben, link);
  expect(await text(ben)).toContain(`${SCRIPT} is offering you a seat`);
  await submit(ben, 'Email me a link', { 'Your name': 'Ben', 'Your email': 'ben@example.org' });
  await followSignInLink(ben, 'ben@example.org');
  await submit(ben, 'Take the seat');
  expect((await live.get('members/ben@example.org/access')).groups).toEqual(['rowers']);

  await ada.reload();
  await submit(ada, 'Release');
  expect(await live.hasAccess('ben@example.org')).toBe(false);
  await submit(ada, 'Send the invitation', { 'Their email': 'cy@example.org' });
  expect(await mailedLink(resend, 'cy@example.org', /A place for you/)).toContain(
    '/account/activate/',
  );
});

test('she buys for her child with auto-renewal, is listed for a price rise, and turns it off', async () => {
  await open(ada, '/join/annual');
  await unfold(ada, 'Buying for a child?');
  await submit(ada, 'Add the child', { "The child's name": 'Kit' });
  await submit(ada, 'Continue to payment', { 'Renew automatically': true });
  await pay(ada);
  await open(ada, '/account');
  await reloadUntil(ada, 'Renews automatically');

  await open(staff, '/admin/plans/annual');
  await submit(staff, 'Save the plan', { 'Price (USD)': '130' });
  expect(await text(staff)).toMatch(/Kit.*\$120\.00 \$130\.00/);
  await open(staff, '/admin/plans/annual');
  await submit(staff, 'Save the plan', { 'Price (USD)': '120' });

  await ada.locator('section', { hasText: 'Kit' }).getByRole('link', { name: 'Annual' }).click();
  await submit(ada, 'Turn it off');
  await eventually(() => expect(stripe.subscriptions[0].cancelAtPeriodEnd).toBe(true));
});

test('the club adds a field, and a member keeps her details and seats her partner by name', async () => {
  await open(staff, '/admin/new-field');
  await submit(staff, 'Save the field', {
    Label: 'Boat',
    'Who sees it': 'The member can change it',
    Required: true,
  });

  await open(ada, '/account/people/me');
  await submit(ada, 'Save', { Phone: 'call me', Boat: 'Wren' });
  expect(await text(ada)).toContain('Phone: must be a phone number');
  await submit(ada, 'Save', { Phone: '020 7946 0000' });
  await open(ada, '/account/new-person');
  await submit(ada, 'Add to my household', {
    'Given name': 'Sam',
    'Family name': 'Reed',
    Boat: 'Tern',
  });
  await check(ada, { again: true });
  await open(ada, `/account/terms/${(await live.list(`terms?member=${ADA}`))[0].id}`);
  await submit(ada, 'Give them the seat', { Who: 'Sam Reed' });
  const [sam] = await live.list('members?search=tern');
  expect(await live.hasAccess(sam.id)).toBe(true);

  await open(staff, '/admin/members');
  await submit(staff, 'Find', { 'Find a member or a payment': '+44 20 7946 0000' });
  await unfold(staff, 'Edit details');
  await check(staff, { again: true });
  expect(await text(staff)).toMatch(/Household Kit Sam Reed .*Boat Wren/);
});

test("a member renews straight from a reminder's link, without signing in", async () => {
  const config = await live.get('config');
  const reminders = [{ template: 'renew-now', anchor: 'start', offset: 'PT1S' }];
  await live.put('config', {
    ...config,
    plans: [
      ...config.plans,
      {
        code: 'day',
        name: 'Day',
        price: 500,
        term: { kind: 'rolling', length: 'PT9H' },
        reminders,
      },
    ],
  });
  const di = await live.member('Di');
  await live.buy(di, 'day');
  const page = await newVisitor(browser, live.url);
  const link = await mailedLink(resend, di, /please renew/);
  await open(page, link);
  await submit(page, 'Continue to payment');
  await pay(page);
  await page.goto(link);
  await reloadUntil(page, 'already been renewed');
  expect(await live.list(`terms?member=${di}`)).toHaveLength(2);
  await open(page, '/account');
  expect(page.url()).toContain('/sign-in');
});

test('the treasurer records a cheque with extra seats, and gives a term by hand', async () => {
  await open(staff, '/admin/members/new');
  await submit(staff, 'Add the member', { Name: 'Acme Ltd', Kind: 'Organisation' });
  await open(staff, '/admin/payments/new');
  await submit(staff, 'Continue', { Member: 'acme ltd', Plan: 'Family' });
  await submit(staff, 'Record the payment', {
    'Annual seats': '5',
    'Price of each extra Annual seat': '25.50',
    Reference: 'Cheque 104',
  });
  expect(await text(staff)).toContain('Cheque 104 Paid $376.50');
  expect(await staff.locator('summary', { hasText: 'Link to share' }).count()).toBe(5);

  await open(staff, '/admin/terms/new');
  await submit(staff, 'Add the term', {
    Member: 'cy@example.org',
    'Given as': 'honorary',
    Notes: SCRIPT,
  });
  await unfold(staff, 'Extend');
  await submit(staff, 'Extend the term', { Months: '2' });
  await unfold(staff, 'Cancel');
  await submit(staff, 'Preview the cancellation', { When: 'Now: access ends at once' });
  await submit(staff, 'Cancel the term');
  expect(await live.list('terms?source=honorary')).toMatchObject([
    { state: 'cancelled', notes: SCRIPT },
  ]);
});

test('she is warned of a slip, makes it anyway, and puts it right', async () => {
  const [gus, hal] = [await live.member('Gus'), await live.member('Hal')];
  await live.buy(gus, 'family');
  const follow = async (name: string) => {
    await Promise.all([staff.waitForEvent('load'), staff.getByRole('link', { name }).click()]);
    await check(staff, { again: true });
  };
  await open(staff, '/admin/payments/new');
  await submit(staff, 'Continue', { Member: 'gus' });
  await submit(staff, 'Record the payment', { 'Amount received (USD)': '3000', Method: 'Cheque' });
  await check(staff, { again: true });
  expect(await text(staff)).toMatch(/typed \$3,000.00, but \$300.00 is due.*double entry/);
  await submit(staff, 'Record it anyway');

  await unfold(staff, 'Cancel');
  await check(staff, { again: true });
  await follow('Move it to another member');
  await submit(staff, 'Preview the move', { Member: 'hal' });
  await submit(staff, 'Move the payment');
  await unfold(staff, 'Correct the amount');
  await submit(staff, 'Preview the correction', {
    'Amount received (USD)': '300',
    'Tell the member': true,
  });
  expect(await text(staff)).toContain('In the revenue $3,000.00 $300.00');
  await submit(staff, 'Save the correction');
  expect(await live.list(`payments?member=${hal}`)).toMatchObject([
    { amount: 30000, method: 'cheque' },
  ]);
  await eventually(() => expect(resend.delivered.some(({ to }) => to === hal)).toBe(true));
  expect(await live.terms(gus)).toHaveLength(1);

  await open(staff, `/admin/members/${gus}`);
  await unfold(staff, 'Resigned, deceased or removed');
  await submit(staff, 'Preview their leaving', { 'What happened': 'Deceased' });
  await submit(staff, 'Record their leaving');
  await check(staff, { again: true });
  await follow('pass the Family membership on');
  await submit(staff, 'Preview the handover', { 'New holder': 'ben@example.org' });
  await submit(staff, 'Pass it on');
  expect([await live.hasAccess(gus), await live.hasAccess('ben@example.org')]).toEqual([
    false,
    true,
  ]);
}, 180_000);

test('she imports a file, after saying how its dates read', async () => {
  await open(staff, '/admin/imports');
  const buffer = Buffer.from(
    `Email,Name,Plan,Expires\neve@example.org,${SCRIPT},Annual,03/04/2055\nflo@example.org,Flo,Unheard of,05/06/2055\n`,
  );
  await staff
    .getByLabel('Member file')
    .setInputFiles({ name: 'list.csv', mimeType: 'text/csv', buffer });
  await staff.getByRole('button', { name: 'Preview the file' }).click();
  await staff.getByText('3 April 2055 or 4 March 2055. Import again with a date order').waitFor();
  await check(staff);
  await staff.getByLabel('03/04/2027 means').selectOption({ label: '3 April' });
  await staff.getByRole('button', { name: 'Preview again' }).click();
  await staff.getByRole('button', { name: 'Import 1 row' }).waitFor();
  await check(staff, { again: true });
  expect(await text(staff)).toMatch(/Line 3 .*Unheard of/);
  expect((await live.call('GET', 'members/eve@example.org')).status).toBe(404);

  await staff.getByRole('button', { name: 'Import 1 row' }).click();
  await staff.getByText('What was imported').waitFor();
  expect(await live.list('terms?member=eve@example.org')).toMatchObject([
    { lastDay: '2055-04-03' },
  ]);
});

test('she imports a file with headers of its own, from drop-downs, and keeps the other columns', async () => {
  await open(staff, '/admin/imports');
  const buffer = Buffer.from(
    [
      'Rower,Reach at,Sort,Standing,Good for,Locker,Blade',
      'Gil Sample,gil@example.org,Full,Afloat,2055-12-31,17,Macon',
      'Hal Sample,gil@example.org,Full,Afloat,2055-12-31,18,Cleaver',
    ].join('\n'),
  );
  await staff
    .getByLabel('Member file')
    .setInputFiles({ name: 'crew.csv', mimeType: 'text/csv', buffer });
  await staff.getByRole('button', { name: 'Preview the file' }).click();
  await staff.getByText('Macon').waitFor();
  await submit(staff, 'Preview again', {
    'Read "Rower" as': 'Whole name',
    'Read "Reach at" as': 'Email',
    'Read "Sort" as': 'Plan',
    'Read "Standing" as': 'Status',
    'Read "Good for" as': 'Paid until',
  });
  await staff.getByText('Refused rows').waitFor();
  await submit(staff, 'Preview again', {
    'Plan "Full" means': 'Annual',
    'Status "Afloat" means': 'Active',
  });
  await staff.getByText('would be left out: Locker, Blade').waitFor();
  await check(staff, { again: true });
  await staff.getByRole('button', { name: 'Keep them as new fields' }).click();
  await staff.getByText('Blade: Cleaver').waitFor();
  await staff.getByRole('button', { name: 'Import 2 rows' }).click();
  await staff.getByText('What was imported').waitFor();
  const hal = (await live.list('members')).find(({ name }) => name === 'Hal Sample');
  expect(hal).toMatchObject({ email: null, fields: { locker: '18', blade: 'Cleaver' } });
});

test('every page of the menu works, and a member named <script> is just a name on each', async () => {
  await open(staff, '/admin/keys');
  await submit(staff, 'Make the key', { 'What it is for': SCRIPT, 'access:read': true });
  expect(
    (await live.as(await staff.locator('.secret').innerText()).get(`members/${ADA}/access`)).active,
  ).toBe(true);
  await open(staff, '/admin/templates/welcome');
  await submit(staff, 'Preview', { Subject: 'Ahoy {{ recipient.name }}' });
  expect([await text(staff), (await live.get('config')).templates]).toEqual([
    expect.stringContaining('Ahoy Sample Member'),
    [],
  ]);
  const body = staff.frameLocator('iframe').locator('body');
  expect(await body.innerText()).toContain('Hello Sample Member');

  const menu = await staff
    .locator('.rail > nav a')
    .evaluateAll((links) => links.map((link) => link.pathname));
  expect(menu).toHaveLength(22);
  const named = [];
  for (const path of menu) {
    await staff.goto(path);
    await check(staff, { again: true });
    if ((await text(staff)).includes(SCRIPT)) named.push(path);
  }
  expect(named).toEqual(
    expect.arrayContaining(['/admin/members', '/admin/payments', '/admin/keys']),
  );
  const [welcome] = await live.list(`messages?member=${ADA}&template=welcome`);
  await open(staff, `/admin/mailbox/${welcome.id}`);
  expect(await staff.frameLocator('iframe').locator('body').innerText()).toContain(
    `Hello ${SCRIPT},`,
  );
}, 180_000);
