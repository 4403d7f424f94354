// A club to which everything has happened, by 15 June 2028: a named cast, and a crowd by chance.
import { addToDay } from '../../domain/calendar.js';
import { importBatch } from '../../ledger/imports/import-batch.js';
import { diceOf } from '../faults/dice.js';
import { configWith, plan } from '../support/plans.js';
import { openStripeOffice, SILVER } from '../support/stripe/office.js';

const track = 'club';
const CONFIG = configWith([
  plan('annual', { name: 'Adult', track, prices: [{ forTermsFrom: '2029-01-01', price: 13000 }] }),
  plan('patron', { name: '=Patron', track, price: 48500 }),
  plan('family', {
    ...{ name: 'Family', track, price: 30000 },
    seats: [
      { plan: 'annual', count: 2, price: 2500 },
      { plan: 'guest', count: 1, method: 'fixed_days', days: 30 },
    ],
  }),
  plan('silver', {
    ...{ name: 'Monthly', price: 1100, grace: 'P0D', stripePrices: [SILVER.id] },
    term: { kind: 'rolling', length: 'P1M' },
  }),
  plan('locker', { name: 'Locker', price: 4000, sale: 'staff' }),
  plan('life', { name: 'Life', price: 200000, term: { kind: 'lifetime' } }),
  plan('guest', { name: 'Guest', price: 500, term: { kind: 'rolling', length: 'P7D' } }),
]);

const OLD_LIST = `Email,Name,Plan,Expires,Joined
olga@example.org,Olga,annual,2028-02-29,2009-05-01
otto@example.org,Otto,annual,2025-12-31,2024-01-01
`;

const mail = (name: string) => `${name.toLowerCase()}@example.org`;

export async function openReportClub() {
  const club = await openStripeOffice(CONFIG);
  const pays = (name, plan = 'annual', more = {}) =>
    club.post('payments', { member: mail(name), plan, chapter: 'north', ...more });
  const joins = async (name, plan = 'annual', more = {}) =>
    club.member(name).then(() => pays(name, plan, more));
  const last = async (name) => `terms/${(await club.lastTerm(mail(name))).id}`;
  const seats = async (name, { term }, plan) => {
    const [seat] = await club.list(`seats?term=${term.id}&plan=${plan}&status=created`);
    await club.post(`seats/${seat.id}/assign`, { member: await club.member(name) });
    return seat;
  };

  club.on('2025-03-01');
  // Only Stripe takes another currency, and its stand-in has just the one.
  const where = { id: (await joins('Eve', 'annual', { amount: 9000 })).id };
  await club.database.prisma.payment.update({ where, data: { currency: 'eur' } });
  await joins('Rita');
  club.on('2026-01-01');
  await joins('Lars');
  club.on('2026-04-01');
  for (const name of ['Renee', 'Gapp', 'Dora', 'Erin']) await joins(name);
  await joins('Liv', 'life', { chapter: 'south' });
  club.on('2026-11-20');
  await joins('Grace');
  await joins('Mo');

  club.on('2027-01-01');
  await joins('Una', 'annual', { method: 'cash' });
  await pays('Mo', 'annual', { method: 'cash' });
  club.on('2027-03-20');
  await pays('Renee', 'annual', { method: 'cheque' });
  await pays('Renee', 'locker', { method: 'cheque' });
  await pays('Rita', 'annual', { method: 'transfer' });
  await club.post(`payments/${(await joins('Vic')).id}/void`);
  await club.post(`members/${mail('Dora')}/leave`, { reason: 'deceased' });
  await club.post(`members/${mail('Erin')}/erase`);
  const { id } = await club.succeed('POST', 'imports', OLD_LIST);
  while (!(await importBatch(club.ledger, id)).finished);

  club.on('2027-07-01');
  const family = await joins('Fay', 'family', { seats: [{ plan: 'annual', count: 3 }] });
  await seats('Kit', family, 'annual');
  await seats('Gus', family, 'guest');
  const released = await seats('Rex', family, 'annual');
  const [whole, part] = [await joins('Ruth'), await joins('Pat', 'patron')];
  await joins('Dup', 'annual', { chapter: 'south' });
  await joins('Twin', 'annual', { chapter: 'south' });
  const stripe = club.at('2027-08-01');
  const metadata = { tenure_plan: 'annual' };
  const disputed = stripe.checkout({ metadata, email: mail('Dis'), name: 'Dis' });
  await club.hear();
  club.at('2027-09-01').dispute(disputed, 'lost');
  await club.hear();
  await club.post(`seats/${released.id}/release`);
  await club.post(`payments/${whole.id}/refund`);
  await club.post(`payments/${part.id}/refund`, { amount: 500 });
  await club.post(`members/${mail('Twin')}/merge`, { duplicate: mail('Dup') });
  await pays('Gapp');
  await club.post(`${await last('Mo')}/cancel`, { when: 'at-end' });
  const [mo] = await club.list(`terms?member=${mail('Mo')}`);
  await club.post(`terms/${mo.id}/change-plan`, { plan: 'patron', amount: 8000 });
  await club.post(`${await last('Una')}/change-plan`, { plan: 'patron', amount: 12000 });

  club.on('2028-01-10');
  await pays('Una', 'patron', { chapter: 'south' });
  await club.post(`${await last('Pat')}/change-plan`, { plan: 'annual', when: 'now' });
  club.at('2028-06-10').subscribe({ email: mail('Sue'), name: 'Sue', price: SILVER });
  await club.hear();
  const dates = { firstDay: '2028-02-01', lastDay: '2028-05-31' };
  for (const name of ['Ivy', 'Iris'])
    await club.post('terms', { member: await club.member(name), plan: 'annual', ...dates });
  await joins('Max', 'silver');
  await joins('Day', 'guest');
  club.on('2028-06-15');
  await club.post('staff', { email: mail('owner'), role: 'owner' });
  await club.post('staff', { email: mail('south'), role: 'read-only', chapters: ['south'] });
  return club;
}

const NEW_LIST = `Email,Name,Plan,Chapter,Expires,Member since,Parent
ann@example.org,Ann,annual,north,2028-05-31,2009-05-01,
bob@example.org,Bob,family,north,2028-05-31,2020-05-01,
kid@example.org,Kid,,,,2021-05-01,bob@example.org
lap@example.org,Lap,annual,north,2027-05-31,2015-01-01,
gap@example.org,Gap,annual,north,2023-12-31,2015-01-01,
gap@example.org,Gap,annual,south,2028-05-31,2015-01-01,
new@example.org,New,annual,north,2028-08-31,2027-09-01,
unknown@example.org,Unknown,annual,north,2028-08-31,,
`;

/** It came to Tenure in October 2027, and it is now the last day of that year. */
export async function openImportedClub() {
  const club = await openStripeOffice(CONFIG);
  club.on('2027-10-10');
  const { id } = await club.succeed('POST', 'imports', NEW_LIST);
  while (!(await importBatch(club.ledger, id)).finished);
  club.on('2027-11-01');
  const [seat] = await club.list('seats?plan=annual&status=created');
  await club.post(`seats/${seat.id}/assign`, { member: await club.member('Baby') });
  await club.post(`terms/${(await club.lastTerm(mail('Ann'))).id}/change-plan`, { plan: 'patron' });
  club.at('2027-12-31').subscribe({ email: mail('Sue'), name: 'Sue', price: SILVER });
  await club.hear();
  return club;
}

/** Some of what is tried is refused, as it would be in any office. */
export async function addCrowd(club, seed: string) {
  const { pick, between } = diceOf(seed);
  const people = [];
  club.on('2026-01-01');
  for (let at = 0; at < 8; at += 1) people.push(await club.member(`Crowd${at}`));
  const payments = [];
  const post = (path, body = {}) => club.call('POST', path, body);
  const buy = async () => {
    const { body } = await post('payments', {
      ...{ member: pick(people), chapter: pick(['north', 'north', 'south', undefined]) },
      ...{ plan: pick(['annual', 'patron', 'family']), method: pick(['cash', 'card', undefined]) },
    });
    if (body.term) payments.push(body);
  };
  const onTerm = (path, body) => () => post(`terms/${pick(payments).term.id}/${path}`, body);
  const steps = [
    ...[buy, buy, buy, onTerm('renew', {}), onTerm('extend', { months: 2 })],
    onTerm('cancel', { when: 'now' }),
    onTerm('change-plan', { plan: 'patron' }),
    () => post(`payments/${pick(payments).id}/${pick(['void', 'refund'])}`),
    () => post(`members/${pick(people)}/leave`, { reason: 'resigned' }),
    async () => {
      const [seat] = await club.list(`seats?term=${pick(payments).term.id}&status=created`);
      if (seat) await post(`seats/${seat.id}/assign`, { member: pick(people) });
    },
  ];
  await buy();
  for (let day = '2026-01-02'; day < '2028-06-15';) {
    club.on(day);
    await pick(steps)();
    day = addToDay(day, `P${Math.floor(between(1, 50))}D`);
  }
  club.on('2028-06-15');
}
