// Who has access, and a term's state, are written three times: as the rules in `domain/`, as Prisma
// filters for lists and reports, and as SQL for the access check. Here all three answer one question.
import fc from 'fast-check';
import { covers } from '../../domain/access.js';
import { dayOf, endOfDay, startOfDay } from '../../domain/calendar.js';
import { expiryOf } from '../../domain/seats/seat.js';
import { givesAccess, stateAt, TERM_STATES } from '../../domain/terms/term.js';
import { listMembersInOrder } from '../../ledger/reports/member-list.js';
import { listSeats } from '../../ledger/seats/list-seats.js';
import { listTerms } from '../../ledger/terms/list-terms.js';
import { openOffice } from '../support/office.js';
import { configWith, plan, ZONE } from '../support/plans.js';

const HOUR = 3_600_000;
const START = Date.parse('2027-03-20T01:00:00Z');

// Short terms, so that a few steps reach grace and expiry. They cross the end of summer time.
const short = (code: string, length: string, more = {}) =>
  plan(code, {
    track: 'club',
    term: { kind: 'rolling', length },
    grace: 'P4D',
    reminders: [],
    seats: [
      { plan: 'guest', count: 2 },
      { plan: 'gift', count: 2, method: 'fixed_days', days: 7 },
    ],
    ...more,
  });
const PLANS = [
  short('continuous', 'P10D'),
  short('after-end', 'P10D', { renewal: 'after-end', price: 24000 }),
  short('from-payment', 'P10D', { renewal: 'from-payment', grace: 'P0D' }),
  short('exact', 'PT100H', { grace: 'PT30H' }),
  short('life', '', { term: { kind: 'lifetime' }, grace: 'P0D' }),
];
const ALL_PLANS = [...PLANS, plan('guest'), plan('gift')];
const CONFIG = configWith(ALL_PLANS, {
  groups: [{ code: 'members', name: 'Members' }],
  grants: ALL_PLANS.map(({ code }) => ({ plan: code, group: 'members' })),
});

const ACTS = {
  buy: ({ office, holder, code, then }) =>
    office.call('POST', 'payments', { member: holder, plan: code, paidAt: then(-1) }),
  give: ({ office, holder, code, then }) =>
    office.call('POST', 'terms', { member: holder, plan: code, startsAt: then(1) }),
  renew: ({ office, term }) => office.call('POST', `terms/${term}/renew`, {}),
  moveEnd: ({ office, term, then }) => office.call('PATCH', `terms/${term}`, { endsAt: then(1) }),
  moveCutoff: ({ office, term, then }) =>
    office.call('PATCH', `terms/${term}`, { cutoffAt: then(3) }),
  cancel: ({ office, term }) => office.call('POST', `terms/${term}/cancel`, { when: 'now' }),
  stop: ({ office, term }) => office.call('POST', `terms/${term}/cancel`, { when: 'at-end' }),
  restore: ({ office, term }) => office.call('POST', `terms/${term}/restore`, {}),
  seat: (scene) => takeSeat(scene, 'guest'),
  gift: (scene) => takeSeat(scene, 'gift'),
  async release({ office, guest }) {
    const [seat] = await office.list(`seats?member=${guest}&status=accepted`);
    return seat && office.call('POST', `seats/${seat.id}/release`, {});
  },
};

async function takeSeat({ office, term, guest }, kind: string) {
  const [seat] = await office.list(`seats?term=${term}&plan=${kind}&status=created`);
  return seat && office.call('POST', `seats/${seat.id}/assign`, { member: guest });
}

const anyStep = (...acts: string[]) =>
  fc.record({
    act: fc.constantFrom(...acts),
    wait: fc.nat(100),
    hours: fc.nat(150),
    code: fc.constantFrom(...PLANS.map(({ code }) => code)),
    pick: fc.nat(5),
  });
const anyHistory = fc
  .tuple(
    anyStep('buy'),
    anyStep('seat'),
    anyStep('gift'),
    fc.array(anyStep(...Object.keys(ACTS)), { minLength: 2, maxLength: 6 }),
  )
  .map((steps) => steps.flat());

/** Plays a history for new people, and gives them with their terms and seats. */
async function play(office, history) {
  const people = [];
  for (const name of ['Holder', 'Guest', 'Other'])
    people.push(await office.post('members', { name }));
  const [holder, ...guests] = people.map(({ id }) => id);
  let now = START;
  for (const { act, wait, hours, code, pick } of history) {
    office.on(new Date((now += wait * HOUR)).toISOString());
    const terms = await office.list(`terms?member=${holder}`);
    const answer = await ACTS[act]({
      office,
      holder,
      code,
      term: terms[pick % terms.length]?.id,
      guest: guests[act === 'gift' ? 1 : pick % 2],
      then: (times: number) => new Date(now + times * hours * HOUR).toISOString(),
    });
    // The rules may forbid a random step, but it must have been understood.
    if (answer) expect([200, 201, 409, 422]).toContain(answer.status);
  }
  const [reading, all] = [await office.ledger.read(), { limit: 500 }];
  return {
    holder,
    ids: [holder, ...guests],
    terms: (await listTerms(reading, { member: holder }, all)).data,
    seats: (await listSeats(reading, { holder }, all)).data.filter(({ seatedAt }) => seatedAt),
  };
}

/** What the domain says: every term and seat that gives access at an instant. */
function sourcesAt({ terms, seats }, at: Date) {
  const over = (end: Date | null) => end !== null && end <= at;
  const seated = (seat) =>
    covers({ from: seat.seatedAt, until: seat.canceledAt }, at) &&
    (seat.endsAt ? !over(expiryOf(seat, seat.term)) : givesAccess(seat.term, at));
  return [
    ...terms
      .filter((term) => givesAccess(term, at))
      .map(({ id, memberId, endsAt }) => ({ id, memberId, inGrace: over(endsAt) })),
    ...seats.filter(seated).map(({ id, memberId, endsAt, term }) => ({
      id,
      memberId,
      inGrace: !endsAt && over(term.endsAt),
      seat: true,
    })),
  ];
}

/** Every instant of a term or a seat, whatever its field is called, but for bookkeeping. */
function edgesOf({ terms, seats }) {
  const dates = [...terms, ...seats]
    .flatMap(({ createdAt, updatedAt, paidAt, ...rest }) => Object.values<any>(rest))
    .filter((each) => each?.getTime);
  return [...new Set<number>(dates.map(Number))];
}

const idsOf = (rows) => rows.map(({ id }) => id).sort();

async function expectAgreement(office, club, at: Date) {
  const { holder, ids, terms } = club;
  const sources = sourcesAt(club, at);
  const sourcesOf = (id: string) => sources.filter(({ memberId }) => memberId === id);
  const ours = (rows) => idsOf(rows).filter((id) => ids.includes(id));
  const termsThat = async (filter: string) =>
    idsOf(await office.list(`terms?member=${holder}&${filter}`));
  const states = new Set(terms.map((term) => stateAt(term, at)));
  const standingOf = (id: string) => {
    if (sourcesOf(id).length === 0) return 'out';
    return sourcesOf(id).every(({ inGrace }) => inGrace) ? 'grace' : 'active';
  };

  office.on(at.toISOString());
  const newest = [
    { by: 'number', down: true },
    { skip: 0, take: ids.length },
  ] as const;
  const [access, current, notCurrent, counts, seatCounts, group, standings] = await Promise.all([
    office.post('access', { members: ids }),
    termsThat('current=true'),
    termsThat('current=false'),
    office.get(`terms/counts?member=${holder}`),
    office.get(`seats/counts?holder=${holder}`),
    office.get(`groups/members/members?order=newest&limit=${ids.length}`),
    office.ledger.read().then((reading) => listMembersInOrder(reading, { at }, ...newest)),
  ]);

  expect({
    at,
    sql: access.data.map(({ access: { active, reasons } }) => ({
      active,
      reasons: reasons.map(({ seat, term, inGrace }) => [seat ?? term, inGrace]).sort(),
    })),
    group: ours(group.data),
    current,
    notCurrent,
    counts,
    seated: seatCounts.paid,
    standings: standings
      .map(({ standing }) => (['active', 'grace'].includes(standing) ? standing : 'out'))
      .reverse(),
  }).toEqual({
    at,
    sql: ids.map((id) => ({
      active: sourcesOf(id).length > 0,
      reasons: sourcesOf(id)
        .map((source) => [source.id, source.inGrace])
        .sort(),
    })),
    group: ids.filter((id) => sourcesOf(id).length > 0).sort(),
    current: idsOf(terms.filter((term) => givesAccess(term, at))),
    notCurrent: idsOf(terms.filter((term) => !givesAccess(term, at))),
    counts: Object.fromEntries(
      TERM_STATES.map((state) => [
        state,
        terms.filter((term) => stateAt(term, at) === state).length,
      ]),
    ),
    seated: sources.filter(({ seat }) => seat).length,
    standings: ids.map(standingOf),
  });
  return [
    ...states,
    ...sources.map(
      ({ seat, inGrace }) => `${seat ? 'seat' : 'term'} ${inGrace ? 'in grace' : 'paid up'}`,
    ),
  ];
}

/** Access on a day is access at any of its moments, and it can only begin at an edge. */
async function expectAgreementOnDay(office, club, day: string) {
  const [from, until] = [+startOfDay(day, ZONE), +endOfDay(day, ZONE)];
  const moments = [from, ...edgesOf(club).filter((edge) => from < edge && edge < until)];
  const sources = moments.flatMap((at) => sourcesAt(club, new Date(at)));
  const members = await office.get(`members?on=${day}&order=newest&limit=${club.ids.length}`);
  expect({
    day,
    members: idsOf(members.data).filter((id) => club.ids.includes(id)),
    terms: idsOf(await office.list(`terms?member=${club.holder}&on=${day}`)),
  }).toEqual({
    day,
    members: club.ids.filter((id) => sources.some(({ memberId }) => memberId === id)).sort(),
    terms: idsOf(club.terms.filter(({ id }) => sources.some((source) => source.id === id))),
  });
}

test('the rules, the filters and the SQL agree on either side of every edge', async () => {
  const office = await openOffice(CONFIG);
  const met = new Set();
  const numRuns = Number(process.env.TEST_RUNS ?? 6);
  await fc.assert(
    fc.asyncProperty(anyHistory, async (history) => {
      const club = await play(office, history);
      const instants = edgesOf(club).flatMap((edge) => [-1, 0, 1].map((by) => new Date(edge + by)));
      for (const at of instants)
        for (const situation of await expectAgreement(office, club, at)) met.add(situation);
      for (const day of new Set(instants.map((at) => dayOf(at, ZONE))))
        await expectAgreementOnDay(office, club, day);
    }),
    // Shrinking would replay hundreds of histories, and one is short enough to read.
    { seed: Number(process.env.TEST_SEED ?? 2027), numRuns, endOnFailure: true },
  );
  expect(met).toEqual(
    new Set([...TERM_STATES, 'term paid up', 'term in grace', 'seat paid up', 'seat in grace']),
  );
}, 600_000);
