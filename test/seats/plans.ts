import { annual, configWith, plan } from '../support/plans.js';

const copies = (kind: string, count: number, more = {}) => ({
  plan: kind,
  count,
  method: 'copy',
  ...more,
});

export const SEAT_CONFIG = configWith(
  [
    annual,
    plan('premium'),
    plan('web'),
    plan('family', { price: 30000, track: 'home', seats: [copies('annual', 3)] }),
    plan('couple', { price: 20000, track: 'home', seats: [copies('annual', 1)] }),
    plan('grand', { price: 50000, track: 'home', seats: [copies('premium', 3)] }),
    plan('single', { track: 'home' }),
    plan('patient', { seats: [copies('annual', 2)], seatRenewalGap: 'P90D' }),
    plan('company', { price: 1000, seats: [copies('annual', 0)] }),
    plan('mixed', {
      price: 500,
      seats: [copies('web', 0, { price: 1000 }), copies('premium', 0, { paid: false })],
    }),
    plan('gifts', {
      seats: [{ plan: 'web', count: 2, method: 'fixed_days', days: 30, codeLife: 'P100D' }],
    }),
  ],
  {
    groups: [
      { code: 'members', name: 'Members', permissions: ['lessons.read'] },
      { code: 'vip', name: 'VIP' },
      { code: 'readers', name: 'Readers' },
    ],
    grants: [
      { plan: 'annual', group: 'members' },
      { plan: 'premium', group: 'members' },
      { plan: 'premium', group: 'vip' },
      { plan: 'web', group: 'readers' },
    ],
  },
);

/** What tests of seats do most, in a word. */
export function seatsOf(club) {
  const free = (term) => club.list(`seats?term=${term.id}&status=created`);
  return {
    free,
    async as(member: string) {
      return club.as((await club.post(`members/${member}/tokens`)).token);
    },
    /** Adds a member, seats them on the term, and gives their email. */
    async seat(term, name: string) {
      const member = name.includes('@') ? name : await club.member(name);
      await club.post('seats/claim', { code: (await free(term))[0].code, member });
      return member;
    },
    /** The names of those seated, and a dash for each free seat. */
    async table(term) {
      const seats = await club.list(`seats?term=${term.id}`);
      return seats
        .filter(({ status }) => status !== 'canceled')
        .map(({ member }) => member?.name ?? '-')
        .sort();
    },
    async groups(member: string, at?: string) {
      return (await club.get(`members/${member}/access${at ? `?at=${at}` : ''}`)).groups;
    },
  };
}
