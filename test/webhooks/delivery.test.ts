import { text } from 'node:stream/consumers';
import { Webhook } from 'standardwebhooks';
import { SEAT_CONFIG, seatsOf } from '../seats/plans.js';
import { serve } from '../support/api.js';
import { openClub } from '../support/club.js';
import { eventually } from '../support/eventually.js';

async function open(events?: string[]) {
  const club = await openClub(SEAT_CONFIG, { allowPrivateWebhooks: true });
  await club.on('2055-03-10');
  const receiver = { status: 200, got: [] };
  const url = await serve(() => async (request, response) => {
    receiver.got.push({ body: await text(request), headers: request.headers });
    response.writeHead(receiver.status, { location: '/elsewhere' }).end();
  });
  const endpoint = await club.post('webhook-endpoints', { url, events });
  const log = (check) =>
    eventually(async () => {
      await club.settle();
      const deliveries = await club.list('webhook-deliveries');
      check(deliveries);
      return deliveries;
    }, 15_000);
  return { club, receiver, endpoint, log, ada: await club.member('Ada') };
}

test('changes of terms, seats and groups arrive signed, with nothing personal', async () => {
  const { club, receiver, endpoint, log, ada } = await open();
  const term = await club.buy(ada, 'couple');
  const [seat] = await seatsOf(club).free(term);
  await seatsOf(club).seat(term, 'Bob');
  await club.on('2056-06-01');
  await log((all) => expect(all.map(({ state }) => state)).toEqual(Array(7).fill('delivered')));

  const events = receiver.got
    .map(({ body, headers }): any => new Webhook(endpoint.secret).verify(body, headers))
    .sort((a, b) => a.data.sequence - b.data.sequence);
  expect(events.map(({ type }) => type)).toEqual([
    'term.created',
    'seat.issued',
    'seat.accepted',
    'group.added',
    'term.expiring',
    'term.expired',
    'group.removed',
  ]);
  expect([events[2].data, events[3].data]).toMatchObject([
    { term: term.id, seat: seat.id },
    { term: term.id, group: 'members' },
  ]);
  expect(JSON.stringify(events)).not.toMatch(new RegExp(`${seat.code}|Bob|example.org`));
  expect(
    JSON.stringify([await club.list('webhook-endpoints'), await club.list('audit')]),
  ).not.toContain(endpoint.secret);
});

test('a delivery is tried for three days, and can then be sent again under the same id', async () => {
  const { club, receiver, endpoint, log, ada } = await open(['term.created']);
  receiver.status = 307;
  await club.buy(ada);
  await club.on('2055-03-15');
  const [{ id, attempts }] = await log((all) => expect(all).toMatchObject([{ state: 'failed' }]));
  expect(
    Math.floor((Date.parse(attempts.at(-1).at) - Date.parse(attempts[0].at)) / 86_400_000),
  ).toBe(3);
  expect(attempts.map(({ status }) => status)).toEqual(Array(11).fill(307));

  receiver.status = 204;
  const { secret } = await club.post(`webhook-endpoints/${endpoint.id}/secret`);
  await club.post(`webhook-deliveries/${id}/resend`);
  await log((all) => expect(all).toMatchObject([{ state: 'delivered' }]));
  expect(receiver.got.map(({ headers }) => headers['webhook-id'])).toEqual(Array(12).fill(id));
  const { body, headers } = receiver.got.at(-1);
  expect(new Webhook(secret).verify(body, headers)).toEqual(
    (await club.get(`webhook-deliveries/${id}`)).event,
  );

  receiver.status = 410;
  await club.post(`webhook-deliveries/${id}/resend`);
  await log((all) => expect(all).toMatchObject([{ state: 'failed' }]));
  await club.buy(ada);
  expect(await club.list('webhook-endpoints')).toMatchObject([{ enabled: false }]);
  expect(await club.list('webhook-deliveries')).toHaveLength(1);
});
