import { plan } from '../support/plans.js';
import { openStripeOffice, STRIPE_CONFIG } from '../support/stripe/office.js';
import { SEAT_CONFIG, seatsOf } from './plans.js';

const TEAM = { id: 'price_team', amount: 1000, months: 12 };
const team = plan('team', {
  price: 1000,
  stripePrices: [TEAM.id],
  seats: [{ plan: 'annual', count: 0 }],
});
let office, stripe, seats, ada;

beforeEach(async () => {
  office = await openStripeOffice({
    ...SEAT_CONFIG,
    organisation: STRIPE_CONFIG.organisation,
    plans: [...SEAT_CONFIG.plans, team],
  });
  stripe = office.at('2027-01-01');
  seats = seatsOf(office);
  ada = await office.member('Ada');
});

async function pays(request, caller = office) {
  const bought = stripe.complete((await caller.post('checkouts', request)).id);
  await office.hear();
  return bought;
}
const lastTerm = async () => (await office.list('terms')).at(-1);

test('a one-off buys a mix, may keep seats unactivated, and a refund ends them', async () => {
  const request = {
    plan: 'mixed',
    member: ada,
    seats: [
      { plan: 'web', count: 2 },
      { plan: 'premium', count: 1, price: 3000 },
    ],
  };
  const first = await pays(request);
  const bob = await seats.seat(await lastTerm(), 'Bob');
  expect([first.amount, await seats.table(await lastTerm())]).toEqual([5500, ['-', '-', 'Bob']]);
  await pays({ ...request, keepRequestsUnactivated: true });
  expect(await seats.table(await lastTerm())).toEqual(['-', '-', '-']);
  stripe.at('2027-02-01').refund(first);
  await office.hear();
  expect([await office.hasAccess(bob, '2027-01-15'), await office.hasAccess(bob)]).toEqual([
    true,
    false,
  ]);
});

test.each([
  [false, ['-', 'Bob']],
  [true, ['-', '-']],
])(
  'a subscription renews its mix (keepRequestsUnactivated: %s)',
  async (keepRequestsUnactivated, table) => {
    const subscription = await pays({
      plan: 'mixed',
      member: ada,
      seats: [{ plan: 'web', count: 2 }],
      autoRenew: true,
      keepRequestsUnactivated,
    });
    await seats.seat(await lastTerm(), 'Bob');
    stripe.renew(subscription);
    await office.hear();
    const term = await lastTerm();
    expect([await seats.table(term), await office.money(ada)]).toEqual([
      table,
      ['2027-01-01 2500 paid', '2028-01-01 2500 paid'],
    ]);
    expect(await office.refusal('PATCH', `terms/${term.id}/subscription`, { quantity: 2 })).toBe(
      '409 seats_priced',
    );
  },
);

test("seats follow a subscription's quantity", async () => {
  await pays({ plan: 'team', member: ada, quantity: 2, autoRenew: true });
  const term = await lastTerm();
  await seats.seat(term, 'Bob');
  expect(await office.refusal('PUT', `terms/${term.id}/seats`, { count: 3 })).toBe(
    '409 billed_by_stripe',
  );
  for (const [day, quantity, table] of [
    ['2027-03-01', 3, ['-', '-', 'Bob']],
    ['2027-04-01', 1, ['Bob']],
  ]) {
    office.at(day);
    await office.patch(`terms/${term.id}/subscription`, { quantity });
    await office.hear();
    expect(await seats.table(term)).toEqual(table);
  }
});

test('money with a mix that cannot be read waits for staff', async () => {
  stripe.checkout({ email: ada, metadata: { tenure_plan: 'mixed', tenure_seats: 'five' } });
  await office.hear();
  expect(await office.list('attention')).toContainEqual(
    expect.objectContaining({ reason: expect.stringContaining('tenure_seats') }),
  );
});

test('a token pays for a membership that its member manages, and cannot set a price', async () => {
  const kit = await office.member('Kit');
  await office.buy(kit, 'annual', { payer: ada });
  const me = await seats.as(ada);
  await pays({ plan: 'annual', member: kit, autoRenew: true }, me);
  expect(
    (await me.put(`terms/${(await lastTerm()).id}/auto-renewal`, { on: false })).autoRenews,
  ).toBe(false);
  expect((await me.post('members/me/billing-portal')).url).toContain('/portal/');
  const asks = (choice) => me.refusal('POST', 'checkouts', { plan: 'mixed', seats: [choice] });
  expect(await asks({ plan: 'web', count: 9, price: 0 })).toBe('403 not_for_members');
  expect(await asks({ plan: 'premium', count: 9 })).toBe('422 seat_price_required seats[0].price');
});
