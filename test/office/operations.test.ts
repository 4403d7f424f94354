import { openOffice } from '../support/office.js';
import { annual, configWith, plan } from '../support/plans.js';

const tier = (code, price) => plan(code, { price, track: 'tiers' });
const CONFIG = configWith(
  [
    annual,
    tier('bronze', 36500),
    tier('silver', 73000),
    tier('gold', 109500),
    plan('life', { term: { kind: 'lifetime' }, track: 'annual' }),
    plan('northern', { chapter: 'north' }),
  ],
  { groups: [{ code: 'vip', name: 'VIP' }], grants: [{ plan: 'silver', group: 'vip' }] },
);

let office, ada;
beforeEach(async () => {
  office = await openOffice(CONFIG);
  office.on('2027-01-01');
  ada = await office.member('Ada');
});

describe('editing', () => {
  test('moves the terms queued behind, tells each workflow, and is audited', async () => {
    const [first, second] = [await office.buy(ada), await office.buy(ada)];
    await office.post(`terms/${second.id}/extend`, { months: 1 });
    await office.database.prisma.outbox.deleteMany();
    await office.patch(`terms/${first.id}`, { lastDay: '2028-01-10', reason: 'Club was closed' });

    expect(await office.terms(ada)).toEqual([
      '2027-01-01 to 2028-01-10 renewed',
      '2028-01-11 to 2029-02-10 pending',
    ]);
    const posts = await office.database.prisma.outbox.findMany({ orderBy: { id: 'asc' } });
    expect(posts.map(({ subjectId, signal }) => [subjectId, signal])).toEqual([
      [first.id, 'datesChanged'],
      [second.id, 'datesChanged'],
    ]);
    expect((await office.list(`audit?term=${first.id}`)).at(-1)).toMatchObject({
      actor: 'admin',
      action: 'term.edited',
      reason: 'Club was closed',
      changes: { endsAt: { from: '2027-12-31T13:00:00.000Z', to: '2028-01-10T13:00:00.000Z' } },
    });
  });

  test('leaves a cutoff that was set itself, until it is told to follow again', async () => {
    const { id } = await office.buy(ada);
    const cutoffAt = '2028-06-01T00:00:00.000Z';
    await office.patch(`terms/${id}`, { cutoffAt });
    expect((await office.patch(`terms/${id}`, { lastDay: '2028-01-31' })).cutoffAt).toBe(cutoffAt);
    expect((await office.patch(`terms/${id}`, { cutoffAt: null })).cutoffAt).toBe(
      '2028-03-31T13:00:00.000Z',
    );
  });

  test('does not pull back someone who rejoined after a lapse', async () => {
    const old = await office.buy(ada);
    office.on('2028-03-15');
    await office.buy(ada);
    await office.post(`terms/${old.id}/extend`, { months: 1 });
    expect(await office.terms(ada)).toEqual([
      '2027-01-01 to 2028-01-31 renewed',
      '2028-03-15 to 2029-03-14 active',
    ]);
  });

  test('that changes nothing leaves no trace', async () => {
    const term = await office.buy(ada);
    const { firstDay, lastDay, startsAt, endsAt, cutoffAt, chapter, notes } = term;
    expect(
      await office.patch(`terms/${term.id}`, {
        firstDay,
        lastDay,
        startsAt,
        endsAt,
        cutoffAt,
        chapter,
        notes,
      }),
    ).toEqual(term);
    expect(await office.list('audit?action=term.edited')).toEqual([]);
  });

  test('twice at once loses neither edit', async () => {
    const { id, revision } = await office.buy(ada);
    const extensions = Array.from({ length: 6 }, () =>
      office.post(`terms/${id}/extend`, { months: 1 }),
    );
    await Promise.all([
      ...extensions,
      office.patch(`terms/${id}`, { notes: 'Cox' }),
      office.patch(`terms/${id}`, { chapter: 'north' }),
    ]);

    expect(await office.get(`terms/${id}`)).toMatchObject({
      lastDay: '2028-06-30',
      notes: 'Cox',
      chapter: 'north',
    });
    expect(await office.refusal('PATCH', `terms/${id}`, { notes: 'Stale', revision })).toBe(
      '409 term_changed',
    );
  });

  test.each([
    [{ lastDay: '2026-12-31' }, '422 end_before_start lastDay'],
    [{ firstDay: '2028-01-01' }, '422 end_before_start firstDay'],
    [{ cutoffAt: '2027-06-01T00:00:00Z' }, '422 cutoff_before_end cutoffAt'],
    [{ lastDay: '2027-02-30' }, '400 invalid_request lastDay'],
    [{ endsAt: '2027-02-30T00:00:00Z' }, '400 invalid_request endsAt'],
    [{ lastDay: '2028-02-01', endsAt: '2029-01-01T00:00:00Z' }, '422 dates_disagree lastDay'],
    [{ lastday: '2028-02-01' }, '400 invalid_request lastday'],
    [{ notes: 'x'.repeat(10_001) }, '400 invalid_request notes'],
    [{ notes: 'a\0b' }, '400 invalid_request notes'],
    [{ chapter: 'east' }, '404 chapter_not_found'],
  ])('is refused, with the field named: %#', async (body, expected) => {
    const term = await office.buy(ada);
    expect(await office.refusal('PATCH', `terms/${term.id}`, body)).toBe(expected);
    expect(await office.get(`terms/${term.id}`)).toEqual(term);
  });

  test.each(['America/Los_Angeles', 'UTC', 'Pacific/Kiritimati'])(
    'to a last day of 9999-12-31 works in %s',
    async (timeZone) => {
      await office.put('config', { ...CONFIG, organisation: { ...CONFIG.organisation, timeZone } });
      const { id } = await office.buy(ada);
      await office.buy(ada);
      await office.patch(`terms/${id}`, { lastDay: '9999-12-31' });
      await office.post(`terms/${id}/extend`, { months: 12 });

      expect((await office.get(`terms/${id}`)).endsAt).toMatch(/^9999-12-31/);
      expect(await office.hasAccess(ada, '9999-06-01')).toBe(true);
      expect((await office.post('payments', { member: ada, plan: 'annual' })).flag).toBe(
        'held_for_life',
      );
    },
  );
});

describe('cancelling', () => {
  test('now ends access but leaves the dates, the past and what is queued behind', async () => {
    const first = await office.buy(ada);
    await office.buy(ada);
    office.on('2027-06-01');
    await office.post(`terms/${first.id}/cancel`);
    office.on('2027-07-01');
    await office.post(`terms/${first.id}/cancel`);

    expect(await office.terms(ada)).toEqual([
      '2027-01-01 to 2027-12-31 cancelled',
      '2028-01-01 to 2028-12-31 pending',
    ]);
    expect(
      await Promise.all(
        ['2027-05-31', '2027-06-02', '2028-01-01'].map((at) => office.hasAccess(ada, at)),
      ),
    ).toEqual([true, false, true]);
  });

  test('a renewal gives the old term its reminders back', async () => {
    const first = await office.buy(ada);
    await office.post(`terms/${(await office.buy(ada)).id}/cancel`);
    expect((await office.get(`terms/${first.id}`)).state).toBe('active');
    expect(await office.list(`messages?term=${first.id}&state=suppressed`)).toEqual([]);
  });

  test('at the end keeps the paid time and drops the grace', async () => {
    const { id } = await office.buy(ada);
    expect((await office.post(`terms/${id}/cancel`, { when: 'at-end' })).state).toBe('active');
    expect([
      await office.hasAccess(ada, '2027-12-31'),
      await office.hasAccess(ada, '2028-01-01'),
    ]).toEqual([true, false]);
    await office.post(`terms/${id}/restore`);
    expect(await office.hasAccess(ada, '2028-01-01')).toBe(true);
  });

  test('and undoing it queues what was bought in between', async () => {
    const { id } = await office.buy(ada);
    await office.post(`terms/${id}/cancel`);
    expect((await office.buy(ada)).firstDay).toBe('2027-01-01');
    await office.post(`terms/${id}/restore`);
    expect(await office.terms(ada)).toEqual([
      '2027-01-01 to 2027-12-31 renewed',
      '2028-01-01 to 2028-12-31 pending',
    ]);
  });
});

describe('changing plan', () => {
  test('upward keeps the end, costs the difference, and leaves the past as it was', async () => {
    const { id } = await office.buy(ada, 'bronze');
    office.on('2027-03-07');
    expect(await office.get(`terms/${id}/change-plan?plan=silver`)).toMatchObject({
      amount: 30000,
    });
    expect(await office.post(`terms/${id}/change-plan`, { plan: 'silver' })).toMatchObject({
      paid: 30000,
      term: { plan: 'silver', lastDay: '2027-12-31' },
    });
    office.on('2027-06-15');
    expect(await office.post(`terms/${id}/change-plan`, { plan: 'gold' })).toMatchObject({
      paid: 20000,
    });

    expect((await office.list(`payments?term=${id}`)).map(({ amount }) => amount)).toEqual([
      36500, 30000, 20000,
    ]);
    const groupsOn = async (day) => (await office.get(`members/${ada}/access?at=${day}`)).groups;
    expect(await Promise.all(['2027-02-01', '2027-04-01', '2027-07-01'].map(groupsOn))).toEqual([
      [],
      ['vip'],
      [],
    ]);
  });

  test("of an imported term, or one of its own length, costs by the day of the plan's length", async () => {
    const imported = await office.post('terms', {
      member: ada,
      plan: 'bronze',
      source: 'legacy',
      firstDay: '2009-01-01',
      lastDay: '2027-12-31',
    });
    const short = await office.buy(await office.member('Ben'), 'bronze', { durationDays: 30 });
    const amounts = [imported, short].map(
      async ({ id }) => (await office.get(`terms/${id}/change-plan?plan=silver`)).amount,
    );
    expect(await Promise.all(amounts)).toEqual([36500, 3000]);
  });

  test('downward waits for the renewal', async () => {
    const { id } = await office.buy(ada, 'gold');
    expect((await office.post(`terms/${id}/change-plan`, { plan: 'bronze' })).term).toMatchObject({
      plan: 'gold',
      nextPlan: 'bronze',
    });
    expect(await office.post(`terms/${id}/renew`)).toMatchObject({
      amount: 36500,
      term: { plan: 'bronze', firstDay: '2028-01-01' },
    });
  });

  test('downward at once keeps the difference as credit toward the next purchase', async () => {
    const { id } = await office.buy(ada, 'silver');
    office.on('2027-03-07');
    expect(
      await office.post(`terms/${id}/change-plan`, { plan: 'bronze', when: 'now' }),
    ).toMatchObject({ paid: 0, credited: 30000 });
    expect(await office.get(`plans/bronze/quote?member=${ada}`)).toMatchObject({
      price: 36500,
      credit: 30000,
      amount: 6500,
    });
    expect(await office.post(`terms/${id}/renew`)).toMatchObject({
      amount: 6500,
      creditUsed: 30000,
    });
    expect((await office.get(`members/${ada}`)).credit).toBe(0);
  });

  test('is refused across tracks, and once the paid time is over', async () => {
    const { id } = await office.buy(ada);
    expect(await office.refusal('POST', `terms/${id}/change-plan`, { plan: 'gold' })).toBe(
      '422 other_track plan',
    );

    const bronze = await office.buy(ada, 'bronze');
    office.on('2028-01-02');
    expect(await office.refusal('POST', `terms/${bronze.id}/change-plan`, { plan: 'gold' })).toBe(
      '409 term_over',
    );
  });
});

describe('a purchase', () => {
  test('queues behind its own track and chapter, and no other', async () => {
    const firstDays = [];
    for (const [code, details] of [
      ['bronze'],
      ['gold'],
      ['annual'],
      ['annual', { chapter: 'south' }],
      ['northern'],
    ]) {
      firstDays.push((await office.buy(ada, code, details)).firstDay);
    }
    expect(firstDays).toEqual([
      '2027-01-01',
      '2028-01-01',
      '2027-01-01',
      '2027-01-01',
      '2027-01-01',
    ]);
    const plansIn = async (chapter) =>
      (await office.get(`members/${ada}/access?chapter=${chapter}`)).reasons
        .map(({ plan }) => plan)
        .sort();
    expect(await Promise.all(['north', 'south', 'none'].map(plansIn))).toEqual([
      ['northern'],
      ['annual'],
      ['annual', 'bronze'],
    ]);
  });

  test('made five times at once gives five terms, one after the other', async () => {
    await Promise.all(Array.from({ length: 5 }, () => office.buy(ada)));
    expect((await office.terms(ada)).map((line) => line.slice(0, 4))).toEqual([
      '2027',
      '2028',
      '2029',
      '2030',
      '2031',
    ]);
    expect((await office.get(`members/${ada}/access`)).until).toBe('2032-02-29T13:00:00.000Z');
  });

  test('counts from when it was paid, not from when it was recorded', async () => {
    await office.buy(ada);
    office.on('2028-06-01');
    expect((await office.buy(ada, 'annual', { paidAt: '2028-02-29' })).firstDay).toBe('2028-01-01');
  });

  test('of a track that is held for life is kept and flagged', async () => {
    await office.buy(ada, 'life');
    expect(await office.post('payments', { member: ada, plan: 'annual' })).toMatchObject({
      amount: 12000,
      flag: 'held_for_life',
      term: null,
    });
    expect(await office.get(`members/${ada}/access`)).toMatchObject({ active: true, until: null });
  });
});

describe('a term by hand', () => {
  const add = (details) => office.post('terms', { member: ada, plan: 'annual', ...details });

  test('has any source, follows the plan where dates are left out, and moves no other', async () => {
    await office.buy(ada);
    expect(await add({ source: 'life-saver award', notes: 'For the rescue' })).toMatchObject({
      source: 'life-saver award',
      notes: 'For the rescue',
    });
    expect((await add({ firstDay: '2020-05-01' })).source).toBe('manual');
    await add({ firstDay: '2026-10-01', lastDay: '2027-01-31' });
    expect((await office.terms(ada)).map((line) => line.slice(0, 24))).toEqual([
      '2020-05-01 to 2021-04-30',
      '2026-10-01 to 2027-01-31',
      '2027-01-01 to 2027-12-31',
      '2028-01-01 to 2028-12-31',
    ]);
  });

  test.each([
    ['2029-06-30', 'active', 'active', true],
    ['2026-12-15', 'active', 'expiring', true],
    ['2026-12-15', 'expired', 'expired', false],
    ['2019-01-01', 'active', 'expired', false],
    ['2027-06-30', 'cancelled', 'cancelled', false],
  ])(
    'from an old system needs only an end (%s) and a status (%s)',
    async (lastDay, status, state, access) => {
      expect(await add({ source: 'legacy', lastDay, status })).toMatchObject({ lastDay, state });
      expect(await office.hasAccess(ada)).toBe(access);
      expect(await office.list('messages?template=welcome')).toEqual([]);
    },
  );

  test('is refused when it contradicts itself', async () => {
    const refusal = (details) =>
      office.refusal('POST', 'terms', { member: ada, plan: 'annual', ...details });
    expect(await refusal({ source: 'legacy' })).toBe('422 end_required lastDay');
    expect(await refusal({ source: 'legacy', lastDay: '2028-01-01', status: 'expired' })).toBe(
      '422 status_disagrees status',
    );
    expect(await refusal({ firstDay: '2027-05-01', lastDay: '2027-04-30' })).toBe(
      '422 end_before_start lastDay',
    );
  });
});
