import { openStripeOffice } from '../support/stripe/office.js';
import { signedIn, Visitor } from '../support/visitor.js';

let office, ada;
beforeEach(async () => {
  office = await openStripeOffice();
  office.at('2027-01-01');
  ada = await office.member('Ada');
  await office.buy(ada, 'annual', { chapter: 'north' });
});

test('a payment entered with no chapter renews the membership that the member has', async () => {
  await office.post('staff', { email: 'clerk@example.org', role: 'staff' });
  const clerk = await signedIn(office, 'staff', 'clerk@example.org');
  const { to } = await clerk.post('/admin/payments/new', { member: 'Ada', plan: 'patron' });
  expect(to).toContain('chapter=north');
  expect((await clerk.get(to)).html).toContain('1 Jan 2028');
});

test('the joining page suggests a member their own chapter, and makes a stranger choose', async () => {
  const { html } = await (await signedIn(office, 'member', ada)).get('/join/annual');
  expect([/<option value="north" selected/.test(html), html.includes('1 Jan 2028')]).toEqual([
    true,
    true,
  ]);

  const stranger = new Visitor(office.url);
  expect((await stranger.get('/join/annual')).html).toMatch(
    /name="chapter" required[^>]*><option value(="")? selected/,
  );
  const updated = await stranger.post('/join/annual', {
    chapter: 'south',
    givenName: 'Kit',
    update: 'yes',
  });
  expect(updated.html).toMatch(/<option value="south" selected[^]*value="Kit"/);
  await stranger.post('/join/annual', { chapter: 'south' });
  expect([...office.stripe.open.values()]).toMatchObject([
    { metadata: { tenure_plan: 'annual', tenure_chapter: 'south' } },
  ]);
});

test("a chapter's staff learn nothing of a shared member's other chapter", async () => {
  await office.buy((await office.post('members', { name: 'Kit' })).id, 'annual', {
    chapter: 'south',
    payer: ada,
  });
  await office.post('staff', { email: 'north@example.org', role: 'staff', chapters: ['north'] });
  const north = await signedIn(office, 'staff', 'north@example.org');
  expect((await north.get(`/admin/members/${ada}`)).html).toMatch(/^(?![^]*Kit)[^]*Ada/);
  const details = async (chapter) =>
    (await north.get(`/admin/payments/details?member=${ada}&plan=annual&chapter=${chapter}`))
      .status;
  expect([await details('north'), await details('south')]).toEqual([200, 403]);
});
