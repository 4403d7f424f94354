import { plan } from '../support/plans.js';
import { revenue } from '../../ledger/reports/figures.js';
import { configWith } from '../support/plans.js';
import { openStripeOffice } from '../support/stripe/office.js';

const CALENDAR = { kind: 'fixed', length: 'P1Y', starts: '01-01' };
const club = { track: 'club', grace: 'P30D' };

export function configIn(timeZone = 'UTC') {
  return configWith(
    [
      plan('annual', club),
      plan('gold', { ...club, price: 109500 }),
      plan('bronze', { ...club, price: 36500 }),
      plan('monthly', {
        ...club,
        price: 1500,
        term: { kind: 'rolling', length: 'P1M' },
        grace: 'P0D',
      }),
      plan('life', { ...club, price: 200000, term: { kind: 'lifetime' } }),
      plan('family', { ...club, price: 20000, seats: [{ plan: 'guest', count: 2 }] }),
      plan('calendar', { term: CALENDAR, grace: 'P0D' }),
      plan('spring', {
        track: 'sport',
        term: { kind: 'season', firstDay: '2027-03-01', lastDay: '2027-05-31' },
      }),
      plan('summer', {
        track: 'sport',
        term: { kind: 'season', firstDay: '2027-06-01', lastDay: '2027-08-31' },
      }),
      plan('guest'),
    ],
    {
      organisation: { name: 'Harbour Rowing Club', timeZone, currency: 'usd' },
      groups: [{ code: 'families', name: 'Families' }],
      grants: [{ plan: 'family', group: 'families' }],
    },
  );
}

export async function openBooks() {
  const office = await openStripeOffice(configIn());
  office.at('2027-01-01T12:00:00Z');
  return Object.assign(office, {
    pay: (member: string, plan = 'annual', details = {}) =>
      office.post('payments', { member, plan, ...details }),
    days: async (member: string) =>
      (await office.terms(member)).map((term) => term.replace(/ \w+$/, '')),
    credit: async (member: string) => (await office.get(`members/${member}`)).credit,
    revenue: async () => (await revenue(await office.ledger.read()))[0]?.amount ?? 0,
    async seat(term: { id: string }, member: string) {
      const [free] = await office.list(`seats?term=${term.id}&status=created`);
      await office.post(`seats/${free.id}/assign`, { member });
    },
    /** "2027-12-03 renew-soon" for each message that is still to go. */
    async mailDue(member: string) {
      const messages = await office.list(`messages?member=${member}&state=scheduled`);
      return messages.map(({ dueAt, template }) => `${dueAt.slice(0, 10)} ${template}`);
    },
  });
}
