import { renewalTokenOf } from '../../ledger/messages/renewal-link.js';
import { configWith, plan } from '../support/plans.js';
import { openStripeOffice, SILVER, STRIPE_CONFIG } from '../support/stripe/office.js';
import { signedIn } from '../support/visitor.js';

const CONFIG = configWith(
  [
    ...STRIPE_CONFIG.plans,
    plan('family', { track: 'club', price: 30000, seats: [{ plan: 'annual', count: 2 }] }),
    plan('locker', { price: 2000 }),
    plan('flexi', { renewal: 'from-payment' }),
  ],
  { organisation: STRIPE_CONFIG.organisation },
);

// One club for all. Each test has members of its own, and starts on the same day.
let office, clerk, count;
const staff = async (rights = {}) => {
  const email = `staff${(count = (count ?? 0) + 1)}@example.org`;
  await office.post('staff', { email, role: 'staff', ...rights });
  return signedIn(office, 'staff', email);
};
async function on(day: string) {
  office.at(`${day}T12:00:00Z`);
  clerk = await staff();
}
beforeAll(async () => {
  office = await openStripeOffice(CONFIG);
});
beforeEach(() => on('2027-03-10'));

const words = ({ html }) =>
  html
    .split('<main')[1]
    .replace(/<\/?(a|time|strong|span)\b[^>]*>/g, '')
    .replace(/<[^>]+>/g, ' ')
    .replace(/\s+/g, ' ');
const read = async (path: string, visitor = clerk) => words(await visitor.get(path));
const pays = (member: string, plan = 'annual', details = {}) =>
  office.post('payments', { member, plan, ...details });
const entries = () => office.database.prisma.auditEntry.count();

/** Sends the form that has this button, as a browser would. */
function press({ html }, button: string) {
  const form = html.split('<form').find((each) => each.includes(`>${button}</button>`));
  const fields = [...form.matchAll(/type="hidden" name="([^"]+)" value="([^"]*)"/g)];
  const values = Object.fromEntries(fields.map(([, name, value]) => [name, value]));
  return clerk.request('POST', /action="([^"]+)"/.exec(form)[1], values);
}

/** Previews, which must save nothing, and confirms. Gives what the preview said. */
async function previewAndSave(path: string, form, button: string) {
  const before = await entries();
  const shown = await clerk.post(`${path}/preview`, form);
  expect([shown.status, await entries()]).toEqual([200, before]);
  expect((await press(shown, button)).status).toBe(303);
  return words(shown);
}

describe('a payment', () => {
  test('is voided and restored, and its member sees nothing of it meanwhile', async () => {
    const ada = await office.member('Ada');
    const { id, term } = await pays(ada, 'annual', { method: 'cheque' });
    const path = `/admin/payments/${id}`;
    for (const table of ['payments', `members/${ada}`, `terms/${term.id}`])
      expect((await clerk.get(`/admin/${table}`)).html).toContain(`href="${path}"`);

    const shown = await previewAndSave(`${path}/void`, { reason: 'Bounced' }, 'Void the payment');
    expect(shown).toContain('Status Paid Void In the revenue $120.00 $0.00');
    expect(shown).toMatch(/Ada 10 Mar 2027 to 9 Mar 2028 Active .* Void It counts for nothing/);
    expect(shown).toMatch(/Renew soon \d+ Feb 2028 Not sent/);
    expect(await read(path)).toMatch(/This payment is void.* Cheque .*Payment voided Bounced/);
    expect(await read(`/admin/terms/${term.id}`)).toMatch(/^(?!.*Edit dates).*This term is void/);
    expect(await office.list(`messages?member=${ada}&template=correction`)).toEqual([]);
    const own = await signedIn(office, 'member', ada);
    expect(await read('/account', own)).toMatch(/^(?!.*2028).*no membership.*No payments yet/);
    expect((await own.get(`/account/terms/${term.id}`)).to).toBe('/account');

    expect(
      await previewAndSave(`${path}/restore`, { notify: 'on' }, 'Restore the payment'),
    ).toContain('Correction Not due Goes out at once Ada');
    expect(await office.terms(ada)).toEqual(['2027-03-10 to 2028-03-09 active']);
    expect(await office.list(`messages?member=${ada}&template=correction`)).toHaveLength(1);
  });

  test('of 1800 for 180 is pointed out when its term is cancelled, and corrected', async () => {
    const ben = await office.member('Ben');
    const { id, term } = await pays(ben, 'annual', { amount: 180000 });
    const pointer = 'Cancelling leaves its payment of $1,800.00 in the revenue';
    const path = `/admin/terms/${term.id}`;
    expect(await previewAndSave(`${path}/cancel`, { when: 'now' }, 'Cancel the term')).toContain(
      pointer,
    );
    expect(await read(path)).toContain(pointer);
    expect((await clerk.get(`/admin/payments/${id}?open=correct`)).html).toMatch(
      /<details class="fold" open><summary>Correct/,
    );

    const form = { amount: '180', paidAt: '2027-03-01', method: 'transfer' };
    expect(
      await previewAndSave(`/admin/payments/${id}/correct`, form, 'Save the correction'),
    ).toContain('Amount $1,800.00 $180.00 Paid on 10 Mar 2027 1 Mar 2027 Method Offline Bank');
    await previewAndSave(`${path}/restore`, {}, 'Restore the term');
    expect(await office.money(ben)).toEqual(['2027-03-01 18000 paid']);
    expect(await office.terms(ben)).toEqual(['2027-03-01 to 2028-02-29 active']);
  });

  test('on the wrong person is offered for voiding or moving, and moves', async () => {
    const [cy, di] = [await office.member('Cy'), await office.member('Di')];
    await pays(cy);
    const { id, term } = await pays(cy);
    const cancelling = await clerk.post(`/admin/terms/${term.id}/cancel/preview`, {
      when: 'at-end',
    });
    expect(words(cancelling)).toMatch(/has not begun.*Void its payment Move it to another member/);
    expect(words(await press(cancelling, 'Void its payment'))).toContain('Void this payment?');

    const path = `/admin/payments/${id}`;
    expect(
      await previewAndSave(`${path}/move`, { member: 'di', plan: 'annual' }, 'Move the payment'),
    ).toMatch(/Member Cy Di .*Di No term 10 Mar 2027 to 9 Mar 2028 Active/);
    for (const member of [cy, di])
      expect(await office.terms(member)).toEqual(['2027-03-10 to 2028-03-09 active']);
    expect(await read(path)).toMatch(/Holder: Cy → Di.*Term voided/);
    expect(await read(`/admin/members/${cy}`)).toContain('Void terms (1)');
  });

  test('keeps what was typed when a correction is refused', async () => {
    const { id } = await pays(await office.member('Eve'));
    const send = (name, form) => clerk.post(`/admin/payments/${id}/${name}/preview`, form);
    const refused = await send('correct', { amount: '99', paidAt: '2027-03-11' });
    expect(words(refused)).toContain('must not be after today');
    expect(refused.html).toMatch(/<details class="fold" open><summary>Correct[^]*value="99"/);
    expect(words(await send('refund', { amount: '121', refunded: '0' }))).toContain(
      'at most $120.00',
    );
    expect(words(await send('move', { member: 'Nobody' }))).toContain('no member has');
  });

  test('is refunded once, however often the confirmation is sent', async () => {
    const fay = await office.member('Fay');
    const offline = await pays(fay, 'locker');
    const { intent } = office.stripe.checkout({ email: fay, metadata: { tenure_plan: 'annual' } });
    await office.hear();
    const [online] = await office.list(
      `payments?paymentIntent=${intent}&member=${fay}&order=newest`,
    );
    expect(await read(`/admin/payments/${online.id}`)).toMatch(
      /^(?!.*Void).*Refund through Stripe/,
    );

    for (const { id } of [offline, online]) {
      const shown = await clerk.post(`/admin/payments/${id}/refund/preview`, {
        amount: '5',
        refunded: '0',
      });
      expect(office.stripe.refunded.get(intent)).toBeUndefined();
      const answers = await Promise.all([1, 2].map(() => press(shown, 'Refund the payment')));
      answers.push(await press(shown, 'Refund the payment'));
      expect(answers.map(({ status }) => status).sort()).toEqual([303, 409, 409]);
      expect((await office.get(`payments/${id}`)).refunded).toBe(500);
    }
    expect(office.stripe.refunded.get(intent)).toBe(500);
  });

  test("stays within a chapter's limits, and a reader is offered nothing", async () => {
    const { id, term } = await pays(await office.member('Gil'), 'annual', { chapter: 'north' });
    const hal = await office.member('Hal');
    await pays(hal, 'annual', { chapter: 'south' });
    const path = `/admin/payments/${id}`;
    expect(await read(path, await staff({ role: 'read-only' }))).not.toContain('Preview');
    expect((await (await staff({ chapters: ['south'] })).get(path)).status).toBe(403);

    const north = await staff({ chapters: ['north'] });
    const status = async (to, form = {}) => (await north.post(to, form)).status;
    for (const step of ['/preview', '']) {
      expect([
        await status(`${path}/move${step}`, { member: hal, chapter: 'north' }),
        await status(`${path}/move${step}`, { chapter: 'south' }),
        await status(`/admin/terms/${term.id}/transfer${step}`, { member: hal }),
        await status(`/admin/members/${hal}/leave${step}`, { reason: 'removed' }),
      ]).toEqual([403, 403, 403, 403]);
    }
    expect(await status(`${path}/move`, { plan: 'patron', chapter: 'north' })).toBe(303);
    await office.patch(`terms/${term.id}`, { chapter: 'south' });
    expect(await status(`${path}/void`)).toBe(403);
  });
});

describe('the payment form', () => {
  const record = (member: string, form = {}) =>
    clerk.post('/admin/payments/details', {
      ...{ member, plan: 'annual', paidAt: office.ledger.now().toISOString().slice(0, 10) },
      ...form,
    });

  test("starts from the member's own plan and chapter, or else the first plan", async () => {
    await pays(await office.member('Ida'), 'patron', { chapter: 'south' });
    await office.member('Jo');
    const next = async (member) => (await clerk.post('/admin/payments/new', { member })).to;
    expect(await next('ida')).toMatch(/plan=patron&chapter=south$/);
    expect(await next('jo')).toMatch(/plan=annual$/);
    expect((await clerk.get('/admin/payments/new')).html).toMatch(
      /name="plan"[^>]*><option value(="")? selected>Their own/,
    );
  });

  test.each([
    ['Kai', 'annual', { plan: 'locker', amount: '200' }, 'You typed $200.00, but $20.00 is due'],
    ['Lou', 'annual', { paidAt: '2027-03-09' }, 'double entry: they paid $120.00 for annual on 10'],
    ['Max', 'annual', { plan: 'locker' }, 'overlap their annual term (10 Mar 2027 to 9 Mar 2028)'],
    ['Ned', 'flexi', { plan: 'flexi' }, 'some days are paid for twice'],
    ['Oli', 'annual', { chapter: 'north' }, 'second membership, beside their annual term'],
  ])('holds back a doubtful payment of %s until one more click', async (name, held, form, said) => {
    const member = await office.member(name);
    await pays(member, held);
    await on('2027-06-01');
    const before = await entries();
    const warned = await record(member, form);
    expect(words(warned)).toContain(said);
    expect(await entries()).toBe(before);
    expect((await press(warned, 'Record it anyway')).status).toBe(303);
    expect((await press(warned, 'Record it anyway')).status).toBe(409);
    expect(await office.money(member)).toHaveLength(2);
  });

  test('says that a purchase will overlap before any amount is typed', async () => {
    await pays(await office.member('Pia'));
    const details = (code) => read(`/admin/payments/details?member=pia&plan=${code}`);
    expect(await details('locker')).toContain('will overlap');
    expect(await details('patron')).not.toContain('will overlap');
  });

  test('lets ordinary payments straight through', async () => {
    const [quin, rae] = [await office.member('Quin'), await office.member('Rae')];
    const first = [await record(quin, { amount: '120', method: 'cash' })];
    await pays(quin, 'locker');
    first.push(await record(rae, { plan: 'silver' }));
    await on('2027-04-05');
    const monthly = await record(rae, { plan: 'silver' });
    await on('2028-02-20');
    const renewals = [await record(quin), await record(quin, { plan: 'locker' })];
    expect([...first, monthly, ...renewals].map(({ status }) => status)).toEqual(
      Array(5).fill(303),
    );
    expect((await office.list(`payments?member=${quin}`))[0].method).toBe('cash');
  });

  test('stops the second of two people who enter one cheque at once', async () => {
    const sam = await office.member('Sam');
    const answers = await Promise.all(['a', 'b'].map((_once) => record(sam, { _once })));
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 303]);
  });
});

describe('a term', () => {
  test('goes back to the dates as sold', async () => {
    const tom = await office.member('Tom');
    const path = `/admin/terms/${(await pays(tom)).term.id}`;
    expect(await read(path)).not.toMatch(/sold/i);
    const dates = { firstDay: '2027-03-10', lastDay: '2028-06-30' };
    await press(await clerk.post(`${path}/preview`, dates), 'Save these dates');
    expect(await read(path)).toMatch(/30 Jun 2028.*Sold as 10 Mar 2027 to 9 Mar 2028/);
    await previewAndSave(`${path}/as-sold`, {}, 'Save these dates');
    expect(await office.terms(tom)).toEqual(['2027-03-10 to 2028-03-09 active']);
  });

  test('that was added by hand is voided and restored', async () => {
    const una = await office.member('Una');
    const path = `/admin/terms/${(await office.post('terms', { member: una, plan: 'annual' })).id}`;
    await previewAndSave(`${path}/void`, {}, 'Void the term');
    expect(await office.terms(una)).toEqual([]);
    expect(await read(path)).toContain('Restore the term');
    await previewAndSave(`${path}/restore`, {}, 'Restore the term');
    expect(await office.hasAccess(una)).toBe(true);
  });

  test('changes from a month to a year with the unused part set against it, and back', async () => {
    const val = await office.member('Val');
    const { term } = await pays(val, 'silver', { paidAt: '2027-04-01' });
    await on('2027-04-16');
    const { amount } = await office.get(`terms/${term.id}/change-plan?plan=annual`);
    expect(amount).toBe(11500);
    expect(
      await read(`/account/terms/${term.id}`, await signedIn(office, 'member', val)),
    ).toContain('$115.00 1 year, in place of this term: $120.00, less $5.00');
    const form = { plan: 'annual', method: 'cash' };
    expect(await previewAndSave(`/admin/terms/${term.id}/plan`, form, 'Change the plan')).toMatch(
      /\$120.00 Less the unused part of what was paid \$5.00 To pay \$115.00.*No term 16 Apr 2027 to 15 Apr 2028/,
    );
    const [paid] = await office.list(`payments?member=${val}&order=newest`);
    expect(paid).toMatchObject({ amount, method: 'cash' });

    const path = `/admin/terms/${paid.term.id}`;
    expect(await read(path)).toContain('Undo the change of plan');
    await previewAndSave(`${path}/undo-plan-change`, {}, 'Undo the change');
    expect(await office.terms(val)).toEqual(['2027-04-01 to 2027-04-30 active']);
  });

  test('that Stripe bills changes plan only once that is confirmed', async () => {
    const subscription = office.stripe.subscribe({ email: 'wes@example.org', price: SILVER });
    await office.hear();
    const [{ id }] = await office.list('terms?member=wes@example.org');
    await on('2027-03-20');
    const shown = await clerk.post(`/admin/terms/${id}/plan/preview`, { plan: 'gold' });
    expect(words(shown)).toContain('Stripe works out the difference and charges it now');
    expect(subscription.price).toEqual(SILVER);
    expect((await press(shown, 'Change the plan')).status).toBe(303);
    await office.hear();
    expect((await office.get(`terms/${id}`)).plan).toBe('gold');
  });
});

describe('leaving', () => {
  test('a resignation shows in place of "Lapsed", ends the asking, and is undone', async () => {
    const xan = await office.member('Xan');
    const { term } = await pays(xan);
    const path = `/admin/members/${term.member}`;
    expect(
      await previewAndSave(`${path}/leave`, { reason: 'resigned' }, 'Record their leaving'),
    ).toMatch(/Cancelled at its end Access until 9 Mar 2028.*Not sent/);
    const own = await signedIn(office, 'member', xan);
    const account = await read('/account', own);
    expect(account).toContain('You have resigned. Your membership runs until 9 Mar 2028');
    expect(account + (await read(`/account/terms/${term.id}`, own))).not.toMatch(/renew|upgrade/i);

    await on('2029-01-01');
    const listed = (query) => read(`/admin/members?search=xan&${query}`);
    expect(await listed('standing=resigned')).toMatch(/9 Mar 2028 Resigned/);
    for (const query of ['standing=lapsed', 'standing=deceased', 'standing=left&on=2027-01-01'])
      expect(await listed(query)).toContain('Nobody matches');
    await previewAndSave(`${path}/undo-leaving`, {}, 'Undo their leaving');
    expect(await listed('standing=lapsed')).toMatch(/9 Mar 2028 Lapsed/);
  });

  test('after a death the membership is passed on, with its seats', async () => {
    const [yan, zoe] = [await office.member('Yan'), await office.member('Zoe')];
    const kid = await office.member('Kid');
    const { term } = await pays(yan, 'family');
    const [seat] = await office.list(`seats?term=${term.id}`);
    await office.post(`seats/${seat.id}/assign`, { member: kid });
    const path = `/admin/members/${term.member}`;
    await previewAndSave(`${path}/leave`, { reason: 'deceased' }, 'Record their leaving');
    expect((await clerk.get(path)).html).toContain(`/admin/terms/${term.id}?open=transfer`);

    expect(
      await previewAndSave(`/admin/terms/${term.id}/transfer`, { member: 'zoe' }, 'Pass it on'),
    ).toContain('Yan → Zoe');
    expect(await office.terms(zoe)).toEqual(['2027-03-10 to 2028-03-09 active']);
    expect(await office.hasAccess(kid)).toBe(true);
    expect(await read(path)).toMatch(/^(?!.*pass the family).*Yan Deceased.*Membership passed on/);
  });

  test.each([
    ['Abe', ({ id }) => office.post(`payments/${id}/void`)],
    ['Bea', ({ term }) => office.post(`members/${term.member}/leave`, { reason: 'deceased' })],
  ])("a reminder's link stops asking %s for money", async (name, correct) => {
    const payment = await pays(await office.member(name));
    const [{ id }] = await office.list(`messages?term=${payment.term.id}`);
    const secret = await office.ledger.write('workflow', (change) =>
      renewalTokenOf(change, { id, renewalToken: null } as any),
    );
    expect(await read(`/renew/${secret}`)).toContain('Continue to payment');
    await correct(payment);
    expect(await read(`/renew/${secret}`)).toContain('nothing to pay');
  });
});
