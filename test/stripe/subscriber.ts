// A club with one subscriber, new for each test.
import { openStripeOffice, YEARLY } from '../support/stripe/office.js';

export const ADA = 'ada@example.org';
export const LOCKER = { id: 'price_locker', amount: 500, months: 1 };
export const day = (seconds: number) => new Date(seconds * 1000).toISOString().slice(0, 10);

export let office, stripe;
beforeEach(async () => {
  office = await openStripeOffice();
  stripe = office.at('2027-01-01');
});

export async function subscribes(more = {}) {
  const subscription = stripe.subscribe({ email: ADA, price: YEARLY, ...more });
  await office.hear();
  return subscription;
}

export async function onTerm(method: string, path: string, body = {}) {
  await office.hear();
  await office[method](`terms/${(await office.lastTerm(ADA)).id}${path}`, body);
  await office.hear();
}

export const turn = (on: boolean) => onTerm('put', '/auto-renewal', { on });
