import { configIn, openBooks } from './club.js';

let club, ada;
beforeEach(async () => {
  club = await openBooks();
  ada = await club.member('Ada');
});

describe('a calendar year', () => {
  test.each([
    ['2027-12-30', '2027-12-31 to 2028-12-31'],
    ['2027-03-09', '2027-03-10 to 2027-12-31'],
  ])('renewed after a last day of %s ends at the nearest boundary', async (lastDay, renewal) => {
    await club.patch(`terms/${(await club.buy(ada, 'calendar')).id}`, { lastDay });
    await club.buy(ada, 'calendar');
    expect((await club.days(ada))[1]).toBe(renewal);
  });

  test('that is paid ahead is never shortened by moving the one before it', async () => {
    const { id } = await club.buy(ada, 'calendar');
    await club.buy(ada, 'calendar');
    const second = async () => (await club.days(ada))[1];

    await club.post(`terms/${id}/extend`, { months: 3 });
    expect(await second()).toBe('2028-04-01 to 2029-04-01');
    await club.patch(`terms/${id}`, { lastDay: '2027-12-31' });
    expect([await second(), (await club.get(`terms/${id}`)).edited]).toEqual([
      '2028-01-01 to 2028-12-31',
      false,
    ]);
    await club.patch(`terms/${id}`, { lastDay: '2027-12-30' });
    expect(await second()).toBe('2027-12-31 to 2028-12-31');
    await club.patch(`terms/${id}`, { asSold: true });
    await club.post(`terms/${id}/extend`, { months: 12 });
    expect(await second()).toBe('2029-01-01 to 2029-12-31');
  });

  test.each(['America/New_York', 'Australia/Sydney'])(
    'renews into the next year after a move to %s, with no gap',
    async (zone) => {
      const first = await club.buy(ada, 'calendar');
      await club.buy(ada, 'annual');
      await club.put('config', configIn(zone));
      const second = await club.buy(ada, 'calendar');
      const rolling = await club.buy(ada, 'annual');
      for (const term of [second, rolling])
        expect(term).toMatchObject({
          firstDay: '2028-01-01',
          lastDay: '2028-12-31',
          startsAt: first.endsAt,
          timeZone: zone,
        });
    },
  );
});

test('a season is pushed on whole by the one before it', async () => {
  const { id } = await club.buy(ada, 'spring');
  await club.buy(ada, 'summer');
  await club.post(`terms/${id}/extend`, { months: 1 });
  expect(await club.days(ada)).toEqual(['2027-03-01 to 2027-06-30', '2027-07-01 to 2027-09-30']);
});

test('the third year moves when the first is extended while the second is cancelled', async () => {
  const [first, second] = [await club.buy(ada), await club.buy(ada), await club.buy(ada)];
  await club.post(`terms/${second.id}/cancel`);
  await club.post(`terms/${first.id}/extend`, { months: 6 });
  await club.post(`terms/${second.id}/restore`);
  expect(await club.days(ada)).toEqual([
    '2027-01-01 to 2028-06-30',
    '2028-07-01 to 2029-06-30',
    '2029-07-01 to 2030-06-30',
  ]);
});

test('a renewal does not follow its term into the past, whatever was cancelled and restored', async () => {
  const { id } = await club.buy(ada);
  club.on('2027-10-28');
  await club.buy(ada);
  await club.post(`terms/${id}/cancel`);
  await club.post(`terms/${id}/restore`);
  await club.patch(`terms/${id}`, { firstDay: '2024-07-15', lastDay: '2025-07-14' });
  expect(await club.terms(ada)).toEqual([
    '2024-07-15 to 2025-07-14 expired',
    '2027-10-28 to 2028-10-27 active',
  ]);
});

test.each(['family', 'annual'])(
  'a guest keeps their seat when an earlier payment for %s is entered',
  async (plan) => {
    const guest = await club.member('Guest');
    await club.seat(await club.buy(ada, 'family'), guest);
    await club.buy(ada, plan, { paidAt: '2026-12-02' });
    expect([await club.hasAccess(guest), await club.hasAccess(guest, '2027-12-20')]).toEqual([
      true,
      true,
    ]);
  },
);

test('overlapping terms of a merged member each give their groups and seats to their own end', async () => {
  const [guest, twin] = [await club.member('Guest'), await club.member('Twin')];
  await club.seat(await club.buy(ada, 'family'), guest);
  club.on('2027-02-01');
  await club.buy(twin);
  await club.post(`members/${ada}/merge`, { duplicate: twin });

  expect(await club.days(ada)).toEqual(['2027-01-01 to 2027-12-31', '2027-02-01 to 2028-01-31']);
  expect(await club.get(`members/${guest}/access`)).toMatchObject({
    until: '2028-01-01T00:00:00.000Z',
  });
  expect((await club.get(`members/${ada}/access?at=2027-12-31`)).groups).toEqual(['families']);
  expect((await club.get(`members/${ada}/access?at=2028-01-01`)).groups).toEqual([]);
});

test('a move to another chapter leaves the earlier term renewed, until the renewal is voided', async () => {
  const first = await club.buy(ada, 'annual', { chapter: 'north' });
  club.on('2027-12-01');
  const renewal = await club.pay(ada, 'annual', { chapter: 'north' });
  club.on('2028-01-03');
  await club.patch(`terms/${renewal.term.id}`, { chapter: 'south' });
  expect(await club.terms(ada)).toEqual([
    '2027-01-01 to 2027-12-31 renewed',
    '2028-01-01 to 2028-12-31 active',
  ]);
  expect(await club.list(`messages?term=${first.id}&state=scheduled&template=in-grace`)).toEqual(
    [],
  );

  await club.post(`payments/${renewal.id}/void`);
  expect(await club.terms(ada)).toEqual(['2027-01-01 to 2027-12-31 expiring']);
});

describe('credit', () => {
  const downgrade = ({ term }) =>
    club.post(`terms/${term.id}/change-plan`, { plan: 'bronze', when: 'now' });

  test('is a share of what was really paid, and follows a correction of that', async () => {
    const payment = await club.pay(ada, 'gold', { amount: 10000 });
    expect((await downgrade(payment)).credited).toBe(6667);
    await club.patch(`payments/${payment.id}`, { amount: 109500 });
    expect(await club.credit(ada)).toBe(73000);
    await club.post(`payments/${payment.id}/void`);
    expect(await club.credit(ada)).toBe(0);
    await club.post(`payments/${payment.id}/restore`);
    expect(await club.credit(ada)).toBe(73000);
  });

  test('is nothing for a term that nobody paid for', async () => {
    const term = await club.post('terms', { member: ada, plan: 'gold' });
    expect((await downgrade({ term })).credited).toBe(0);
  });

  test('that was spent before its payment is voided is flagged, and not made up by restoring', async () => {
    const payment = await club.pay(ada, 'gold');
    await downgrade(payment);
    await club.pay(ada, 'calendar');
    expect((await club.post(`payments/${payment.id}/void`)).flag).toBe('credit_already_spent');
    expect((await club.post(`payments/${payment.id}/restore`)).flag).toBe(null);
    expect(await club.credit(ada)).toBe(73000 - 12000);
  });
});

describe('a change of plan between lengths', () => {
  const change = (term, plan: string) =>
    club.post(`terms/${term.id}/change-plan`, { plan, when: 'now' });

  test('sets the unused part of a month against a year, and pushes what is queued', async () => {
    const month = await club.buy(ada, 'monthly');
    await club.buy(ada, 'monthly');
    club.on('2027-01-22');
    expect(await club.get(`terms/${month.id}/change-plan?plan=annual`)).toMatchObject({
      amount: 12000 - 484,
    });
    expect(await change(month, 'annual')).toMatchObject({
      paid: 12000 - 484,
      term: { plan: 'annual', firstDay: '2027-01-22' },
    });
    expect(await club.terms(ada)).toEqual([
      '2027-01-01 to 2027-01-31 renewed',
      '2027-01-22 to 2028-01-21 renewed',
      '2028-01-22 to 2028-02-21 pending',
    ]);
    expect(await club.credit(ada)).toBe(0);
  });

  test('to life counts the years that are paid ahead too, and can be undone', async () => {
    const year = await club.buy(ada);
    await club.buy(ada);
    club.on('2027-10-20');
    const before = await club.terms(ada);
    const { term, paid } = await change(year, 'life');
    expect([paid, term.lastDay]).toEqual([200000 - 2400 - 12000, null]);
    expect((await club.get(`members/${ada}/access`)).reasons).toMatchObject([{ plan: 'life' }]);

    await club.post(`terms/${term.id}/undo-plan-change`);
    expect([await club.terms(ada), await club.credit(ada), await club.revenue()]).toEqual([
      before,
      0,
      24000,
    ]);
  });

  test('to a shorter one keeps the rest as credit, and the year gives no more access', async () => {
    const year = await club.buy(ada);
    club.on('2027-10-20');
    expect(await change(year, 'monthly')).toMatchObject({ paid: 0, credited: 900 });
    expect((await club.get(`members/${ada}/access`)).until).toBe('2027-11-20T00:00:00.000Z');
    expect(await club.pay(ada, 'monthly')).toMatchObject({
      amount: 600,
      term: { firstDay: '2027-11-20' },
    });
  });

  test('can be paid by card, and a refund brings the old term back', async () => {
    const month = await club.buy(ada, 'monthly');
    club.at('2027-01-22T12:00:00Z');
    const { id } = await club.post('checkouts', { plan: 'annual', upgrade: month.id });
    const paid = club.stripe.complete(id);
    await club.hear();
    expect(await club.money(ada)).toEqual(['2027-01-01 1500 paid', '2027-01-22 11516 paid']);
    expect(await club.days(ada)).toEqual(['2027-01-01 to 2027-01-31', '2027-01-22 to 2028-01-21']);

    club.stripe.refund(paid);
    await club.hear();
    expect(await club.terms(ada)).toEqual([
      '2027-01-01 to 2027-01-31 active',
      '2027-01-22 to 2028-01-21 cancelled',
    ]);
    expect(await club.credit(ada)).toBe(0);
  });
});

describe('a sale is flagged', () => {
  test('when it names no chapter and so starts a second membership', async () => {
    await club.buy(ada, 'annual', { chapter: 'north' });
    expect((await club.pay(ada, 'annual', { chapter: 'south' })).flag).toBe(null);
    const second = await club.pay(ada);
    expect(second.flag).toBe('second_membership');
    expect(await club.patch(`payments/${second.id}`, { chapter: 'north' })).toMatchObject({
      flag: null,
      term: { chapter: 'north', firstDay: '2028-01-01' },
    });
  });

  test.each([
    ['2027-10-02', 'Ben Lovelace', ['other_name']],
    ['2027-10-02', 'LOVELACE, A.', []],
    ['2027-10-03', 'Ben Lovelace', []],
  ])('on %s under the name %s: %j', async (day, name, flags) => {
    await club.patch(`members/${ada}`, { name: 'Ada Lovelace' });
    await club.buy(ada);
    const metadata = { tenure_plan: 'annual' };
    club
      .at(`${day}T12:00:00Z`)
      .checkout({ email: ada, name, amount: 12000, metadata, intentMetadata: metadata });
    await club.hear();
    expect(await club.attention()).toEqual(flags);
  });
});
