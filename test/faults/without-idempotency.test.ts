// A check that cannot fail proves nothing.
import { pathToFileURL } from 'node:url';
import { breachesOf, settle } from './check.js';
import { startCluster } from './cluster.js';
import { CONFIG, Person } from './crowd.js';

test('with idempotency taken out, the check finds double terms, edits and mail', async () => {
  const NODE_OPTIONS = `--import=${pathToFileURL('test/faults/without-idempotency.js')}`;
  const cluster = await startCluster({ each: 1, settings: { NODE_OPTIONS } });
  await cluster.doors[0].put('config', CONFIG);
  const [ada, ben] = ['ada', 'ben'].map((name) => new Person(cluster, `${name}@example.org`, '1'));
  for (const person of [ada, ben]) {
    // Every request is repeated, and both of Checkout's events name the plan.
    person.dice.chance = () => true;
    await person.join();
  }

  cluster.mail.failNext('lose-reply');
  await ada.extend(await ada.payOffline('annual'));
  await ben.payAtCheckout();
  await settle(cluster, 90_000);

  expect(await breachesOf(cluster, [ada, ben])).toEqual(
    expect.arrayContaining([
      'terms: ada@example.org has 2, not 1',
      'extensions: ada@example.org has 2, not 1',
      'terms: ben@example.org has 2, not 1',
      expect.stringMatching(/^mail: \S+ \S+ is sent and arrived 2 times$/),
    ]),
  );
}, 240_000);
