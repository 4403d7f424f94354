// The shortest form of each fault that the model has found.
import { configIn, openBooks } from '../corrections/club.js';
import { plan } from '../support/plans.js';

const CALENDAR = { kind: 'fixed', length: 'P1Y', starts: '01-01' };
const season = (firstDay: string, lastDay: string) => ({ kind: 'season', firstDay, lastDay });
const takesOver = { renewal: 'from-payment', grace: 'P0D' };

function config(zone = 'UTC') {
  const usual = configIn(zone);
  const plans = [
    plan('calendar-now', { ...takesOver, term: CALENDAR }),
    plan('annual-now', takesOver),
    plan('autumn', {
      track: 'sport',
      renewal: 'after-end',
      term: season('2027-09-01', '2027-11-30'),
    }),
  ];
  return { ...usual, plans: [...usual.plans, ...plans] };
}

let club, ada, ben;
beforeEach(async () => {
  club = await openBooks();
  await club.put('config', config());
  [ada, ben] = [await club.member('Ada'), await club.member('Ben')];
});

describe('after a change of zone', () => {
  const moveTo = (zone: string) => club.put('config', config(zone));

  test('a renewal from the day of payment buys the next year, and not five hours', async () => {
    await club.buy(ada, 'calendar-now');
    await moveTo('America/New_York');
    await club.buy(ada, 'calendar-now');
    expect(await club.days(ada)).toEqual(['2027-01-01 to 2027-12-31', '2028-01-01 to 2028-12-31']);
  });

  test('a season that is held cannot be bought again, and the next follows with no gap', async () => {
    const { endsAt } = await club.buy(ada, 'summer');
    await moveTo('America/New_York');
    expect((await club.pay(ada, 'summer')).flag).toBe('season_already_held');
    expect((await club.buy(ada, 'autumn')).startsAt).toBe(endsAt);
  });

  test('the summer can be bought by someone who has the autumn', async () => {
    await club.buy(ada, 'autumn');
    await moveTo('America/New_York');
    expect((await club.buy(ada, 'summer')).lastDay).toBe('2027-08-31');
  });

  test('a payment that goes to the right member keeps the zone that it was made in', async () => {
    const { id, term } = await club.pay(ada);
    await moveTo('Pacific/Auckland');
    expect((await club.patch(`payments/${id}`, { member: ben })).term.startsAt).toBe(term.startsAt);
  });
});

describe('a season', () => {
  test('is pushed on whole, even past its own last day', async () => {
    const { id } = await club.buy(ada, 'spring');
    await club.buy(ada, 'summer');
    await club.post(`terms/${id}/extend`, { months: 3 });
    expect(await club.days(ada)).toEqual(['2027-03-01 to 2027-08-31', '2027-09-01 to 2027-12-01']);
  });

  test('is pushed on by an earlier one that was paid later', async () => {
    await club.buy(ada, 'summer');
    await club.post(`terms/${(await club.buy(ada, 'spring')).id}/extend`, { months: 1 });
    expect(await club.days(ada)).toEqual(['2027-03-01 to 2027-06-30', '2027-07-01 to 2027-09-30']);
  });

  test('can be changed for an earlier one', async () => {
    const { id } = await club.buy(ada, 'summer');
    expect(
      await club.post(`terms/${id}/change-plan`, { plan: 'spring', when: 'now' }),
    ).toMatchObject({
      paid: 0,
      term: { firstDay: '2027-03-01', lastDay: '2027-05-31' },
    });
  });
});

describe('terms that change membership', () => {
  test('still move up behind their own after a merge', async () => {
    const own = await club.pay(ada);
    await club.post(`terms/${own.term.id}/extend`, { months: 6 });
    club.on('2027-02-01');
    const first = await club.pay(ben);
    await club.buy(ben);
    await club.post(`members/${ada}/merge`, { duplicate: ben });
    for (const { id } of [first, own]) await club.post(`payments/${id}/void`);
    expect(await club.days(ada)).toEqual(['2027-02-01 to 2028-01-31']);
  });

  test('carry a guest over to the renewal that a merge brings', async () => {
    await club.seat(await club.buy(ada, 'family'), ben);
    const duplicate = await club.member('Adah');
    const dates = { firstDay: '2028-01-01', lastDay: '2028-12-31' };
    await club.post('terms', { member: duplicate, plan: 'family', ...dates });
    await club.post(`members/${ada}/merge`, { duplicate });
    expect(await club.hasAccess(ben, '2028-06-01')).toBe(true);
  });

  test('carry a guest over to their renewal when the two are back together', async () => {
    const first = await club.buy(ada, 'family', { chapter: 'north' });
    const renewal = await club.buy(ada, 'family', { chapter: 'north' });
    await club.patch(`terms/${first.id}`, { chapter: 'south' });
    await club.seat(first, ben);
    await club.patch(`terms/${renewal.id}`, { chapter: 'south' });
    expect(await club.hasAccess(ben, '2028-06-01')).toBe(true);
  });

  test('leave no trace on a holder whom they passed to by mistake', async () => {
    await club.buy(ben);
    await club.buy(ada);
    const { membership } = await club.buy(ada);
    const { id } = await club.post(`memberships/${membership}/transfer`, { member: ben });
    await club.post(`memberships/${id}/transfer`, { member: ada });
    expect(await club.terms(ben)).toEqual(['2027-01-01 to 2027-12-31 active']);
  });

  test('go on replacing the term that their plan was changed from', async () => {
    const year = await club.buy(ada, 'annual', { chapter: 'north' });
    club.on('2027-03-01');
    const { term } = await club.post(`terms/${year.id}/change-plan`, {
      plan: 'monthly',
      when: 'now',
    });
    await club.patch(`terms/${term.id}`, { chapter: 'south' });
    expect(await club.hasAccess(ada, '2027-06-01')).toBe(false);
  });
});

describe('a correction', () => {
  test('of an edit gives the whole year to a renewal that was paid meanwhile', async () => {
    const { id } = await club.buy(ada, 'calendar');
    await club.patch(`terms/${id}`, { lastDay: '2027-03-09' });
    await club.buy(ada, 'calendar');
    await club.patch(`terms/${id}`, { asSold: true });
    expect(await club.days(ada)).toEqual(['2027-01-01 to 2027-12-31', '2028-01-01 to 2028-12-31']);
  });

  test('of a refund leaves what staff had cancelled before it', async () => {
    const { id, term } = await club.pay(ada);
    await club.post(`terms/${term.id}/cancel`, { when: 'at-end' });
    await club.post(`payments/${id}/refund`);
    expect((await club.post(`payments/${id}/restore`, { refunds: true })).term.cancellation).toBe(
      'at-end',
    );
  });

  test('to a plan for life gives life, though the end had been edited', async () => {
    const { id, term } = await club.pay(ada);
    await club.patch(`terms/${term.id}`, { lastDay: '2028-01-17' });
    await club.patch(`payments/${id}`, { plan: 'life' });
    expect(await club.days(ada)).toEqual(['2027-01-01 to null']);
  });

  test('of a start lets a payment that was back-dated meanwhile go ahead', async () => {
    const { id } = await club.buy(ada);
    await club.patch(`terms/${id}`, { firstDay: '2027-02-01' });
    await club.pay(ada, 'annual', { paidAt: '2026-12-01' });
    await club.patch(`terms/${id}`, { asSold: true });
    expect(await club.days(ada)).toEqual(['2026-12-01 to 2027-11-30', '2027-12-01 to 2028-11-30']);
  });

  test('of a change of plan lets a back-dated payment go ahead afterwards', async () => {
    const { id } = await club.buy(ada);
    await club.post(`terms/${id}/change-plan`, { plan: 'life', when: 'now' });
    await club.post(`terms/${id}/undo-plan-change`);
    expect((await club.buy(ada, 'annual', { paidAt: '2026-12-01' })).firstDay).toBe('2026-12-01');
  });

  test('of a plan does not send its term behind a change of plan', async () => {
    const { id } = await club.pay(ada);
    club.on('2027-01-02');
    const next = await club.buy(ada);
    await club.post(`terms/${next.id}/change-plan`, { plan: 'monthly', when: 'now' });
    await club.pay(ada, 'annual', { paidAt: '2026-12-01' });
    expect((await club.patch(`payments/${id}`, { plan: 'gold' })).term.firstDay).toBe('2027-01-01');
  });

  test('of a void leaves the term of a second payment that has gone to another chapter', async () => {
    const { id } = await club.pay(ada, 'life', { chapter: 'north' });
    await club.pay(ada, 'life', { chapter: 'north' });
    await club.post(`payments/${id}/void`);
    const [second] = await club.list(`terms?member=${ada}`);
    await club.patch(`terms/${second.id}`, { chapter: 'south' });
    await club.post(`payments/${id}/restore`);
    expect(await club.days(ada)).toEqual(['2027-01-01 to null', '2027-01-01 to null']);
  });

  test('of a plan keeps the order that the terms had', async () => {
    const { id } = await club.buy(ada);
    const earlier = await club.pay(ada, 'gold', { paidAt: '2026-12-01' });
    await club.patch(`terms/${id}`, { firstDay: '2027-12-10' });
    expect((await club.patch(`payments/${earlier.id}`, { plan: 'bronze' })).term.firstDay).toBe(
      '2026-12-01',
    );
  });
});

test('a refund in the instant of a second payment does not shorten what that bought', async () => {
  club.on('2027-12-01');
  const { id } = await club.pay(ada, 'calendar');
  await club.buy(ada, 'calendar');
  await club.post(`payments/${id}/refund`);
  expect(await club.days(ada)).toEqual(['2027-12-01 to 2027-12-31', '2027-12-01 to 2028-12-31']);
});

describe('the books check says nothing of a change of plan', () => {
  const toMonthly = ({ id }) =>
    club.post(`terms/${id}/change-plan`, { plan: 'monthly', when: 'now' });

  test('whose two terms are in different chapters', async () => {
    const { term } = await toMonthly(await club.buy(ada, 'annual', { chapter: 'north' }));
    await club.patch(`terms/${term.id}`, { chapter: 'south' });
    club.on('2027-06-01');
    expect(await club.list('books')).toEqual([]);
  });

  test('on a term that staff had set to start later', async () => {
    await toMonthly(
      await club.patch(`terms/${(await club.buy(ada)).id}`, { firstDay: '2027-02-01' }),
    );
    expect(await club.list('books')).toEqual([]);
  });
});

test('a guest carries over to the renewal, whatever term was given between the two', async () => {
  const first = await club.buy(ada, 'family');
  await club.buy(ada, 'family');
  await club.post('terms', {
    member: ada,
    plan: 'annual',
    firstDay: '2027-03-01',
    lastDay: '2027-04-30',
  });
  await club.seat(first, ben);
  expect(await club.hasAccess(ben, '2028-06-01')).toBe(true);
});

test('someone who is removed gets no access from a term that a renewal had taken over', async () => {
  await club.buy(ada, 'annual-now');
  club.on('2027-11-01');
  await club.buy(ada, 'annual-now');
  club.on('2027-11-15');
  await club.post(`members/${ada}/leave`, { reason: 'removed' });
  expect(await club.hasAccess(ada)).toBe(false);
});

describe('a change to a plan for life', () => {
  const change = ({ id }, plan: string) =>
    club.post(`terms/${id}/change-plan`, { plan, when: 'now' });

  test('does not replace a term that another change has replaced', async () => {
    const [first, second] = [await club.buy(ada), await club.buy(ada)];
    await change(second, 'monthly');
    await change(first, 'life');
    expect(await club.refusal('POST', `terms/${second.id}/undo-plan-change`)).toBe(
      '409 plan_changed_since',
    );
  });

  test('leaves alone a given term that lies before the one that is changed', async () => {
    const first = await club.pay(ada);
    const second = await club.buy(ada);
    await club.post(`payments/${first.id}/void`);
    const dates = { firstDay: '2027-03-01', lastDay: '2027-03-31' };
    const given = await club.post('terms', { member: ada, plan: 'annual', ...dates });
    await club.post(`payments/${first.id}/restore`);
    await change(second, 'life');
    expect(await club.refusal('POST', `terms/${given.id}/undo-plan-change`)).toBe(
      '409 plan_not_changed',
    );
  });
});
