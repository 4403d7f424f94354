import { openBooks } from './club.js';

let club, ada;
beforeEach(async () => {
  club = await openBooks();
  ada = await club.member('Ada');
});

describe('voiding', () => {
  test('a bounced cheque leaves the cash that came after it as the one term, and can be undone', async () => {
    club.on('2027-03-01');
    const cheque = await club.pay(ada, 'annual', { method: 'cheque' });
    club.on('2027-03-10');
    await club.pay(ada, 'annual', { method: 'cash' });

    expect(await club.post(`payments/${cheque.id}/void`, { reason: 'Bounced' })).toMatchObject({
      status: 'void',
      method: 'cheque',
    });
    expect([await club.terms(ada), await club.revenue()]).toEqual([
      ['2027-03-10 to 2028-03-09 active'],
      12000,
    ]);
    expect(await club.hasAccess(ada, '2027-03-05')).toBe(false);
    expect(await club.refusal('POST', `terms/${cheque.term.id}/restore`)).toBe('409 payment_void');
    const rows = (await club.get('exports/payments.csv')).trim().split('\r\n');
    expect(rows.map((row) => row.split(',').slice(-3).join())).toEqual([
      'Method,Refunded,Kept',
      'cheque,0.00,0.00',
      'cash,0.00,120.00',
    ]);

    await club.post(`payments/${cheque.id}/restore`);
    expect([await club.days(ada), await club.revenue()]).toEqual([
      ['2027-03-01 to 2028-02-29', '2028-03-01 to 2029-02-28'],
      24000,
    ]);
  });

  test('a double entry brings back the reminders that are ahead, and mails nobody unless asked', async () => {
    await club.pay(ada);
    const due = await club.mailDue(ada);
    const twice = await club.pay(ada);
    await club.database.prisma.message.deleteMany({
      where: { termId: twice.term.id, planned: false },
    });
    await club.post(`payments/${twice.id}/void`);
    expect(await club.mailDue(ada)).toEqual(due);
    await club.post(`payments/${twice.id}/restore`, { notify: true });
    expect(await club.mailDue(ada)).toContain('2027-01-01 correction');
  });

  test('an upgrade puts the plan back, and the term under it must wait its turn', async () => {
    const first = await club.pay(ada, 'bronze');
    await club.post(`terms/${first.term.id}/change-plan`, { plan: 'gold' });
    const [, upgrade] = await club.list('payments');
    expect(await club.refusal('POST', `payments/${first.id}/void`)).toBe(
      '409 term_has_other_payments',
    );
    expect((await club.post(`payments/${upgrade.id}/void`)).term.plan).toBe('bronze');
    expect((await club.post(`payments/${upgrade.id}/restore`)).term.plan).toBe('gold');
  });

  test('a downgrade is undone with its credit and its lost seats', async () => {
    const guest = await club.member('Guest');
    const term = await club.buy(ada, 'family');
    await club.seat(term, guest);
    await club.post(`terms/${term.id}/change-plan`, { plan: 'annual', when: 'now' });
    expect([await club.credit(ada), await club.hasAccess(guest)]).toEqual([8000, false]);
    expect((await club.post(`terms/${term.id}/undo-plan-change`)).plan).toBe('family');
    expect([await club.credit(ada), await club.hasAccess(guest)]).toEqual([0, true]);
  });

  test('a term that was added by hand hides it until it is restored', async () => {
    const { id } = await club.post('terms', { member: ada, plan: 'annual' });
    const bought = await club.buy(ada);
    await club.post(`terms/${id}/void`);
    expect(await club.days(ada)).toEqual(['2027-01-01 to 2027-12-31']);
    expect(await club.refusal('POST', `terms/${bought.id}/void`)).toBe('409 term_was_bought');
    await club.post(`terms/${id}/restore`);
    expect(await club.days(ada)).toEqual(['2027-01-01 to 2027-12-31', '2028-01-01 to 2028-12-31']);
  });
});

describe('correcting', () => {
  test('an amount, method and reference changes the revenue and no date', async () => {
    const { id, term } = await club.pay(ada, 'annual', { amount: 180000 });
    const right = { amount: 18000, method: 'transfer', reference: 'RF18' };
    expect(await club.patch(`payments/${id}`, right)).toMatchObject({ ...right, term });
    expect(await club.revenue()).toBe(18000);
    expect((await club.list('audit?action=payment.corrected'))[0].changes).toMatchObject({
      amount: { from: 180000, to: 18000 },
    });
  });

  test('a day moves the term, keeps its extension, and springs no overdue reminder', async () => {
    const { id, term } = await club.pay(ada);
    await club.post(`terms/${term.id}/extend`, { months: 1 });
    club.on('2027-06-01');
    await club.patch(`payments/${id}`, { paidAt: '2026-05-05' });
    expect(await club.days(ada)).toEqual(['2026-05-05 to 2027-06-04']);
    expect((await club.mailDue(ada)).slice(1)).toEqual([
      '2027-06-11 in-grace',
      '2027-06-27 last-chance',
      '2027-07-05 expired',
    ]);
  });

  test('a plan gives the term that plan would have, also on another track', async () => {
    club.on('2027-03-10');
    const { id } = await club.pay(ada, 'monthly');
    await club.pay(ada, 'monthly');
    await club.patch(`payments/${id}`, { plan: 'annual' });
    expect(await club.days(ada)).toEqual(['2027-03-10 to 2028-03-09', '2028-03-10 to 2028-04-09']);
    await club.patch(`payments/${id}`, { plan: 'calendar' });
    expect(await club.days(ada)).toEqual(['2027-03-10 to 2027-04-09', '2027-03-10 to 2027-12-31']);
    club.on('2027-09-10');
    expect(
      await club.refusal('PATCH', `payments/${id}`, { plan: 'spring', paidAt: '2027-09-01' }),
    ).toBe('422 season_over');
  });

  test("a member takes the year from the wrong person's family and queues it for the right one", async () => {
    const [ben, guest] = [await club.member('Ben'), await club.member('Guest')];
    await club.seat(await club.buy(ada, 'family'), guest);
    await club.buy(ben, 'annual', { paidAt: '2026-06-01' });
    const { id } = await club.pay(ada, 'family');

    const moved = await club.patch(`payments/${id}`, { member: ben });
    expect([moved.payer, moved.term.member]).toEqual([moved.member, moved.member]);
    expect([await club.days(ada), await club.days(ben)]).toEqual([
      ['2027-01-01 to 2027-12-31'],
      ['2026-06-01 to 2027-05-31', '2027-06-01 to 2028-05-31'],
    ]);
    expect(await club.hasAccess(guest, '2028-03-01')).toBe(false);

    await club.patch(`payments/${id}`, { member: ada });
    expect([await club.days(ben), await club.hasAccess(guest, '2028-03-01')]).toEqual([
      ['2026-06-01 to 2027-05-31'],
      true,
    ]);
  });

  test('leaves no membership with the wrong member, and nothing that erasing the right one would miss', async () => {
    const ben = await club.member('Ben');
    const { id } = await club.pay(ada, 'annual', { reference: 'Cheque' });
    await club.patch(`payments/${id}`, { reference: 'Cheque of Ben Brown' });
    await club.patch(`payments/${id}`, { member: ben });
    expect(await club.list(`members/${ada}/memberships`)).toEqual([]);
    await club.post(`members/${ben}/erase`);
    expect(JSON.stringify(await club.list('audit'))).not.toContain('Brown');
  });

  test('a payment that could buy nothing lets it buy the right thing', async () => {
    club.on('2027-06-10');
    const { id, flag } = await club.pay(ada, 'spring');
    expect(flag).toBe('season_over');
    expect(await club.patch(`payments/${id}`, { plan: 'summer' })).toMatchObject({
      flag: null,
      term: { lastDay: '2027-08-31' },
    });
  });

  test("is for a chapter's staff only within their chapter", async () => {
    const { id, term } = await club.pay(ada, 'annual', { chapter: 'north' });
    await club.post('staff', { email: 'north@example.org', role: 'staff', chapters: ['north'] });
    const north = club.as((await club.post('staff/north@example.org/tokens')).token);
    expect(await north.refusal('PATCH', `payments/${id}`, { amount: 1 })).toBe('200');
    expect(await north.refusal('PATCH', `payments/${id}`, { chapter: 'south' })).toBe(
      '403 outside_chapters',
    );
    await club.patch(`terms/${term.id}`, { chapter: 'south' });
    expect(await north.refusal('POST', `payments/${id}/void`)).toBe('403 outside_chapters');
  });
});

test('a dry run shows the dates and mail that would change, and saves nothing', async () => {
  const first = await club.pay(ada);
  await club.pay(ada);
  const state = async () => [
    await club.list('audit'),
    await club.list('messages'),
    await club.list('terms'),
  ];
  const before = await state();

  const { status, preview } = await club.post(`payments/${first.id}/void?dryRun=true`);
  expect([status, await state()]).toEqual(['void', before]);
  expect(
    preview.terms
      .map(({ before, after }) => `${before.firstDay} ${after.firstDay} ${after.state}`)
      .sort(),
  ).toEqual(['2027-01-01 2027-01-01 cancelled', '2028-01-01 2027-01-01 active']);
  expect(preview.messages.find(({ template }) => template === 'renew-now')).toMatchObject({
    before: { dueAt: '2028-12-24T09:00:00.000Z' },
    after: { dueAt: '2027-12-24T09:00:00.000Z' },
  });
});

describe('refunding', () => {
  test('part leaves the term, all of it ends it and moves the next up, and it can be taken back', async () => {
    const { id } = await club.pay(ada);
    await club.pay(ada);
    club.on('2027-03-10');
    expect(await club.post(`payments/${id}/refund`, { amount: 2000 })).toMatchObject({
      status: 'partly-refunded',
      term: { state: 'renewed' },
    });
    expect(await club.refusal('POST', `payments/${id}/refund`, { amount: 10001 })).toBe(
      '422 refund_too_large amount',
    );
    expect(await club.post(`payments/${id}/refund`)).toMatchObject({
      status: 'refunded',
      refunded: 12000,
    });
    expect([await club.terms(ada), await club.revenue()]).toEqual([
      ['2027-01-01 to 2027-12-31 cancelled', '2027-03-10 to 2028-03-09 active'],
      12000,
    ]);

    expect(await club.post(`payments/${id}/restore`)).toMatchObject({ status: 'refunded' });
    expect(await club.post(`payments/${id}/restore`, { refunds: true })).toMatchObject({
      status: 'paid',
      refunded: 0,
    });
    expect(await club.terms(ada)).toEqual([
      '2027-01-01 to 2027-12-31 renewed',
      '2028-01-01 to 2028-12-31 pending',
    ]);
  });

  describe('a Stripe payment', () => {
    let id;
    const refunds = () => club.stripe.requests.filter(({ path }) => path === '/v1/refunds');
    beforeEach(async () => {
      club.stripe.complete((await club.post('checkouts', { plan: 'annual', member: ada })).id);
      await club.hear();
      [{ id }] = await club.list('payments');
    });

    test('is all that can be done with it, and goes through Stripe', async () => {
      expect(await club.refusal('POST', `payments/${id}/void`)).toBe('409 paid_through_stripe');
      expect(await club.refusal('PATCH', `payments/${id}`, { amount: 1 })).toBe(
        '409 paid_through_stripe',
      );
      expect((await club.post(`payments/${id}/refund?dryRun=true`)).term.state).toBe('cancelled');
      expect(refunds()).toEqual([]);

      await club.post(`payments/${id}/refund`, { amount: 2000 });
      await club.hear();
      expect(await club.money(ada)).toEqual(['2027-01-01 12000 partly-refunded']);
      expect(await club.post(`payments/${id}/refund`)).toMatchObject({
        refunded: 12000,
        term: { cancellation: 'refund' },
      });
      await club.hear();
      expect(await club.money(ada)).toEqual(['2027-01-01 12000 refunded']);
      expect(refunds().map(({ body }) => body.amount)).toEqual(['2000', '10000']);
    });

    test('happens once through a lost answer and a retry, and not at all when Stripe refuses', async () => {
      club.stripe.failNext(400);
      expect(await club.refusal('POST', `payments/${id}/refund`)).toBe('422 stripe_refused');
      club.stripe.failNext('lose-reply', 'lose-reply');
      const refund = () =>
        club.call('POST', `payments/${id}/refund`, { amount: 2000 }, { 'idempotency-key': 'one' });
      expect([(await refund()).status, (await refund()).status, (await refund()).status]).toEqual([
        503, 200, 200,
      ]);
      await club.hear();
      expect((await club.get(`payments/${id}`)).refunded).toBe(2000);
    });
  });
});
