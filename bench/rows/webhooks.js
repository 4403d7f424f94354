import { subscriptionUpdated } from '../rig/events.js';
import { inTurns, say } from '../rig/figures.js';
import { load } from '../rig/load.js';
import { openTenure } from '../rig/tenure.js';

const storing = (url, database, table) => async (seconds) => {
  const before = await database.count(table);
  const took = await load(url, seconds, { next: subscriptionUpdated });
  return ((await database.count(table)) - before) / took;
};

export async function measure(rig, pace) {
  const rival = async (name, table, settings) => {
    const database = await rig.database('template0');
    return storing(
      (await rig.rival(name, { DATABASE_URL: database.url, ...settings })).url,
      database,
      table,
    );
  };
  const [tenure, alsoWorking] = [await openTenure(rig), await openTenure(rig)];
  say(`events of ${subscriptionUpdated().body.length} bytes`);
  const [ours, floor, peer] = await inTurns(
    {
      Tenure: storing(tenure.url, tenure, 'stripe_event'),
      'one prepared insert': await rival('floor', 'event'),
      'stripe-sync-engine': await rival('sync-engine', 'stripe.subscriptions'),
      "the insert on Tenure's server": await rival('floor', 'event', { FITTED: 1 }),
    },
    pace,
  );

  // Apart from the others, since the worker goes on working when its turn is over.
  await alsoWorking.startWorker(await rig.temporal());
  await inTurns(
    { 'Tenure, with its worker running': storing(alsoWorking.url, alsoWorking, 'stripe_event') },
    pace,
  );
  return [
    { what: 'times the peer', value: ours / peer, atLeast: 3 },
    { what: 'of the floor', value: ours / floor, atLeast: 1 },
  ];
}
