// Feeds recorded Stripe events to a real `tenure start`. Usage: node recorded-events.js FOLDER
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Stripe from 'stripe';
import { startTenure, until } from './start-tenure.js';

const [folder] = process.argv.slice(2);
const [key, secret] = ['recorded-events-key', 'whsec_recorded_events'];
const tenure = startTenure({ TENURE_ADMIN_KEY: key, STRIPE_WEBHOOK_SECRET: secret });

try {
  const url = await tenure.url();
  const call = async (method, path, body, headers = { authorization: `Bearer ${key}` }) => {
    const response = await fetch(url + path, { method, body, headers });
    assert.equal(response.status, 200, `${method} ${path}`);
    return response.json();
  };
  const list = async (path) => (await call('GET', `/api/v1/${path}?limit=500`)).data;
  const deliver = (event) => {
    const payload = JSON.stringify(event);
    return call('POST', '/webhooks/stripe', payload, {
      'stripe-signature': Stripe.webhooks.generateTestHeaderString({ payload, secret }),
    });
  };
  const settled = () =>
    until('no event is being retried', async () => {
      const events = await list('stripe-events');
      return events.every(({ state }) => state !== 'received') && events;
    });
  const configure = (stripePrices) => {
    const plan = {
      code: 'annual',
      name: 'Annual',
      price: 3000,
      term: { kind: 'rolling', length: 'P1Y' },
      stripePrices,
    };
    return call(
      'PUT',
      '/api/v1/config',
      JSON.stringify({
        organisation: { name: 'Club', timeZone: 'UTC', currency: 'usd' },
        plans: [plan],
      }),
    );
  };
  const read = (name) => JSON.parse(readFileSync(join(folder, name), 'utf8'));
  const names = readdirSync(folder).filter((name) => name.endsWith('.json'));
  assert.ok(names.length > 0, 'There are no recordings');

  await configure([]);
  const paid = read('2020-08-27__checkout.session.completed__payment.json');
  paid.data.object.metadata = { tenure_plan: 'annual' };
  await Promise.all([paid, paid, paid].map(deliver));
  await settled();
  assert.deepEqual(
    (await list('terms')).map(({ firstDay, lastDay }) => [firstDay, lastDay]),
    [['2022-03-26', '2023-03-25']],
  );
  assert.equal((await list('payments')).length, 1);
  console.log('A recorded payment, sent three times at once, gave one term.');

  // First as they are, then with every price that they mention listed in the plan.
  const prices = [...new Set(JSON.stringify(names.map(read)).match(/price_[0-9]\w+/g))];
  for (const [round, listed] of [[], prices].entries()) {
    await configure(listed);
    await Promise.all(names.map((name) => deliver({ ...read(name), id: `evt_${round}_${name}` })));
    const events = (await settled()).filter(({ id }) => id.startsWith(`evt_${round}_`));
    assert.equal(events.length, names.length);
    for (const { id, state, reason } of events) {
      if (round === 1)
        console.log(`${state.padEnd(10)}${id.slice(6)}${reason ? `: ${reason}` : ''}`);
      assert.ok(state === 'applied' || reason, `${id} is ${state} with no reason`);
    }
    const unread = (await list('attention')).filter(({ code }) =>
      ['invalid_request', 'internal_error'].includes(code),
    );
    assert.deepEqual(unread, []);
  }
  const billed = (await list('terms'))
    .filter((term) => term.stripeSubscription)
    .map(({ startsAt, endsAt, trial }) => [startsAt, endsAt, trial]);
  assert.deepEqual(billed.sort(), [
    ['2022-01-20T02:21:20.000Z', '2022-02-20T02:21:20.000Z', false],
    ['2023-03-03T08:59:59.000Z', '2023-04-02T08:59:59.000Z', true],
  ]);
} finally {
  await tenure.stop();
}
