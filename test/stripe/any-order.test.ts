// The central property: however a story's events arrive, it ends the same way.
import fc from 'fast-check';
import { STRIPE_EVENT_TYPES } from '../../gateways/stripe/read-event.js';
import { checkHolders } from '../../ledger/books/check-books.js';
import { id } from '../support/stripe/account.js';
import { openStripeOffice } from '../support/stripe/office.js';
import { STORIES, type Story } from './stories.js';

// Stories with more events than this have too many orders to try them all.
const MOST_FOR_EVERY_ORDER = Number(process.env.TEST_EVERY_ORDER_UP_TO ?? 4);
const RUNS = Number(process.env.TEST_RUNS ?? 5);

let office;
beforeAll(async () => {
  office = await openStripeOffice();
});

function tell(story: Story, shape: string) {
  const email = `${id('ada')}@example.org`;
  office.stripe.news();
  office.stripe.shape = story.sinceBasil ? 'since-basil' : shape;
  story.tell(office.stripe.at('2027-03-10'), email);
  return { email, events: office.stripe.news() };
}

const countMembers = () => office.database.prisma.member.count({ where: { mergedIntoId: null } });

/** `arrange` gives batches. The events of a batch are delivered, and applied, at the same moment. */
async function check(story: Story, { shape, withKey }, arrange: (events) => any[][]) {
  const { email, events } = tell(story, shape);
  office.parts.stripe = withKey || story.needsKey ? office.stripe.connect() : null;
  office.on(story.day);
  const members = await countMembers();
  const batches = arrange(events);
  for (const batch of batches) await office.receive(...batch);

  const order = batches.map((batch) =>
    batch.map((event) => `${events.indexOf(event)}:${event.type}`).join(' + '),
  );
  const how = { shape, withKey, order };
  expect({ how, terms: await office.billed(email), payments: await office.money(email) }).toEqual({
    how,
    terms: story.terms,
    payments: story.payments,
  });
  expect(await countMembers()).toBe(members + 1);

  const notices = (await office.list(`messages?member=${email}`)).filter(({ template }) =>
    /welcome|thanks|failed/.test(template),
  );
  const count = (pattern) => notices.filter(({ template }) => pattern.test(template)).length;
  expect({ how, greetings: count(/welcome|thanks/) }).toEqual({
    how,
    greetings: story.terms.length,
  });
  expect(count(/failed/)).toBeLessThanOrEqual(1);
  expect(count(/welcome/)).toBeLessThanOrEqual(story.mayRejoin ? 2 : 1);
  const stuck = await office.database.prisma.stripeEvent.findMany({
    where: {
      id: { in: events.map((event) => event.id) },
      state: { in: ['received', 'attention'] },
    },
  });
  const { id: holder } = await office.get(`members/${email}`);
  const checked = await checkHolders(await office.ledger.read(), [holder]);
  const codes = (rows = []) => rows.map(({ code }) => code);
  expect({ how, waiting: codes(stuck), findings: codes(checked.get(holder)?.findings) }).toEqual({
    how,
    waiting: story.waiting ?? [],
    findings: story.findings ?? [],
  });
}

function permutations(items: number[]): number[][] {
  if (items.length <= 1) return [items];
  return items.flatMap((item) =>
    permutations(items.filter((other) => other !== item)).map((rest) => [item, ...rest]),
  );
}

const ways = [
  { shape: 'since-basil', withKey: true },
  { shape: 'before-basil', withKey: false },
  { shape: 'since-basil', withKey: false },
  { shape: 'before-basil', withKey: true },
];

describe.each(Object.entries(STORIES))('%s', (_name, story) => {
  test('ends the same in order, backwards and, if it is short, in every order', async () => {
    const heeded = (events) => events.filter(({ type }) => STRIPE_EVENT_TYPES.includes(type));
    const indexes = heeded(tell(story, 'since-basil').events).map((_, index) => index);
    const orders =
      indexes.length <= MOST_FOR_EVERY_ORDER
        ? permutations(indexes)
        : [indexes, indexes.toReversed()];
    for (const [number, order] of orders.entries()) {
      await check(story, ways[number % ways.length], (events) =>
        order.map((index) => heeded(events).slice(index, index + 1)),
      );
    }
  }, 3_600_000);

  test('ends the same when shuffled, repeated and simultaneous', async () => {
    const delivery = fc.record({ at: fc.nat(1000), again: fc.option(fc.nat(1000), { freq: 2 }) });
    const deliveries = fc.array(fc.noBias(delivery), { minLength: 20, maxLength: 20 });
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...ways),
        deliveries,
        fc.constantFrom(1, 100, 400, 2000),
        (way, times, window) =>
          check(story, way, (events) => {
            const batches = [];
            events.forEach((event, index) => {
              for (const time of [times[index].at, times[index].again]) {
                if (time !== null) (batches[Math.floor(time / window)] ??= []).push(event);
              }
            });
            return batches.filter(Boolean);
          }),
      ),
      { seed: Number(process.env.TEST_SEED ?? 20270310), numRuns: RUNS, endOnFailure: true },
    );
  }, 3_600_000);
});
