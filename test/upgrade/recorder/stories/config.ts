export const MONTHLY = { id: 'price_monthly', amount: 1000, months: 1 };
export const MONTHLY_PLUS = { id: 'price_monthly_plus', amount: 3000, months: 1 };
export const YEARLY = { id: 'price_yearly', amount: 12000, months: 12 };

const rolling = (length: string, more = {}) => ({ term: { kind: 'rolling', length, ...more } });
const fixed = (length: string, more = {}) => ({
  term: { kind: 'fixed', length, starts: '01-01', ...more },
});
const plan = (code: string, price: number, more = {}) => ({
  code,
  name: code,
  price,
  grace: 'P30D',
  ...rolling('P1Y'),
  ...more,
});

const reminders = [
  { template: 'hello', anchor: 'start', offset: 'P7D', states: ['pending', 'active'] },
  { template: 'renew-soon', anchor: 'end', offset: '-P14D' },
  { template: 'hello', anchor: 'cutoff', offset: 'P1D', states: ['expiring', 'expired'] },
];
const brief = { grace: 'P0D', reminders: [] };

export const CONFIG = {
  organisation: {
    name: 'Harbour Rowing Club',
    timeZone: 'UTC',
    currency: 'usd',
    howToPay: 'Send a cheque to the treasurer.',
    replyTo: 'office@example.org',
  },
  chapters: [
    { code: 'north', name: 'North Bay' },
    { code: 'south', name: 'South Bay' },
  ],
  groups: [
    { code: 'members', name: 'Members', permissions: ['lessons.read'] },
    { code: 'vip', name: 'VIP', permissions: ['lounge.enter'] },
  ],
  plans: [
    plan('annual', 12000, { track: 'club', stripePrices: [YEARLY.id], description: 'One year' }),
    plan('patron', 109500, { track: 'club' }),
    plan('friend', 36500, { track: 'club' }),
    plan('life', 200000, { track: 'club', term: { kind: 'lifetime' }, grace: 'P0D' }),
    plan('after-end', 9000, { renewal: 'after-end', reminders }),
    plan('from-payment', 9000, { renewal: 'from-payment', chapter: 'south' }),
    plan('rollover', 9000, rolling('P365D', { rollover: '10-01' })),
    plan('calendar', 36500, fixed('P1Y')),
    plan('prorated', 36500, { ...fixed('P1Y', { rollover: '10-01' }), prorate: true }),
    plan('quarter', 3000, { ...fixed('P3M'), ...brief, strict: true }),
    plan('summer', 5000, {
      term: { kind: 'season', firstDay: '2026-07-01', lastDay: '2026-08-31' },
    }),
    plan('pass', 500, { ...rolling('PT36H'), ...brief, grace: 'PT2H' }),
    plan('monthly', 1000, {
      ...rolling('P1M'),
      ...brief,
      track: 'month',
      stripePrices: [MONTHLY.id],
    }),
    plan('monthly-plus', 3000, {
      ...rolling('P1M'),
      ...brief,
      track: 'month',
      settle: 'P5D',
      stripePrices: [MONTHLY_PLUS.id],
    }),
    plan('retired', 4000),
    plan('guest', 6000),
    plan('web', 2000),
    plan('single', 10000, { track: 'home' }),
    plan('family', 30000, {
      track: 'home',
      seats: [{ plan: 'guest', count: 3 }],
      seatRenewalGap: 'P60D',
    }),
    plan('couple', 20000, { track: 'home', seats: [{ plan: 'guest', count: 1 }] }),
    plan('company', 1000, {
      seats: [
        { plan: 'guest', count: 0, price: 500 },
        { plan: 'web', count: 1, price: 100, paid: false },
      ],
    }),
    plan('gifts', 8000, {
      seats: [{ plan: 'web', count: 3, method: 'fixed_days', days: 30, codeLife: 'P200D' }],
    }),
  ],
  grants: [
    ...['annual', 'patron', 'life', 'guest'].map((code) => ({ plan: code, group: 'members' })),
    { plan: 'patron', group: 'vip', name: 'The lounge', grace: false },
    { plan: 'monthly', group: 'members', trials: false },
    { plan: 'web', group: 'members' },
    { plan: 'friend', group: 'vip', enabled: false },
  ],
  templates: [{ code: 'hello', subject: 'Hello', text: 'Hello, {{ member.name }}.' }],
};
