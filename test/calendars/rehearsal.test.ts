import { openClub } from '../support/club.js';
import { annual, configWith, plan } from '../support/plans.js';

const minute = (instant: string) => instant.slice(0, 16);

/** What the workflows did after `since`, in the words of a timeline. */
async function happened(club, since: Date) {
  const entries = (await club.list('audit')).filter(({ actor }) => actor === 'workflow');
  const messages = await club.list('messages?state=captured');
  return [
    ...entries.map(({ at, term, changes }) => `${minute(at)} ${term} ${changes.state.to}`),
    ...messages.map(
      ({ sentAt, term, template, recipient }) =>
        `${minute(sentAt)} ${term} ${template} ${recipient}`,
    ),
  ]
    .filter((line) => line >= minute(since.toISOString()))
    .sort();
}

function foretold(events) {
  return events
    .map(
      ({ at, term, state, template, recipient }) =>
        `${minute(at)} ${term} ${state ?? `${template} ${recipient}`}`,
    )
    .sort();
}

test('a forecast equals what then happens', async () => {
  const club = await openClub(
    configWith([
      annual,
      plan('monthly', { term: { kind: 'rolling', length: 'P1M' }, grace: 'P5D' }),
      plan('year', {
        term: { kind: 'fixed', length: 'P1Y', starts: '01-01', rollover: '10-01' },
        grace: 'P30D',
      }),
      plan('summer', {
        term: { kind: 'season', firstDay: '2055-06-01', lastDay: '2055-08-31' },
        reminders: [{ template: 'welcome', anchor: 'start', offset: '-P3D' }],
      }),
    ]),
  );
  await club.on('2054-07-21');
  const members = [];
  for (const name of ['Ada', 'Ben', 'Cy', 'Di', 'Ed']) members.push(await club.member(name));
  const [ada, ben, cy, di, ed] = members;
  const terms = [];
  for (const member of members) terms.push(await club.buy(member));
  await club.on('2055-03-31');
  await club.buy(ada, 'summer', { payer: ben });
  await club.buy(ben);
  await club.buy(cy, 'monthly');
  await club.buy(cy, 'monthly');
  await club.buy(di, 'year');
  await club.post(`terms/${terms[3].id}/cancel`, { when: 'at-end' });
  await club.patch(`members/${ed}`, { mailStop: 'opted-out' });
  await club.on('2055-04-01');

  const since = club.ledger.now();
  const forecast = await club.list('forecast?days=280&limit=7');
  await club.on('2056-01-06T12:55:00Z');

  expect(forecast.length).toBeGreaterThan(30);
  expect(forecast.map(({ at }) => at)).toEqual(forecast.map(({ at }) => at).sort());
  expect(await happened(club, since)).toEqual(foretold(forecast));
});

test('a quote equals what a purchase then brings', async () => {
  const club = await openClub();
  await club.on('2054-07-21');
  const ada = await club.member('Ada');
  await club.buy(ada);
  await club.on('2055-06-01');
  const since = club.ledger.now();
  const { timeline, ...quote } = await club.get(`plans/annual/quote?member=${ada}`);
  const { amount, term } = await club.post('payments', { member: ada, plan: 'annual' });
  await club.on('2057-12-31');

  expect(quote).toMatchObject({
    amount,
    firstDay: term.firstDay,
    lastDay: term.lastDay,
    cutoffAt: term.cutoffAt,
  });
  expect(timeline).toHaveLength(9);
  expect(await happened(club, since)).toEqual(
    foretold(timeline.map((event) => ({ ...event, term: term.id }))),
  );
});
