import { openOffice } from '../support/office.js';
import { annual, configWith, plan } from '../support/plans.js';

const withSeats = (code, price, seat) =>
  plan(code, { price, track: 'firm', seats: [{ plan: 'annual', ...seat }] });
let office, ada;
beforeEach(async () => {
  office = await openOffice(
    configWith([
      annual,
      withSeats('basic', 10000, { count: 1, price: 1000 }),
      withSeats('plus', 20000, { count: 1, price: 3000 }),
      withSeats('pair', 30000, { count: 2 }),
    ]),
  );
  office.on('2027-01-01');
  ada = await office.member('Ada');
});

test("an upgrade prices the term's own seats on both plans", async () => {
  const { id } = await office.buy(ada, 'basic', { seats: [{ plan: 'annual', count: 51 }] });
  expect((await office.get(`terms/${id}/change-plan?plan=plus`)).amount).toBe(110000);
});

test('seats added in mid-term renew at their price, and with no price do not renew', async () => {
  const renewalOf = async (member, code) => {
    const { id } = await office.buy(member, code);
    await office.put(`terms/${id}/seats`, { count: 10 });
    const { amount, term } = await office.post(`terms/${id}/renew`);
    return [amount, (await office.list(`seats?term=${term.id}`)).length];
  };
  expect(await renewalOf(ada, 'basic')).toEqual([19000, 10]);
  expect(await renewalOf(await office.member('Ben'), 'pair')).toEqual([30000, 2]);
});

test('the holder is told when someone seated after an early renewal has no seat on it', async () => {
  const term = await office.buy(ada, 'basic');
  await office.buy(ada, 'basic');
  await office.put(`terms/${term.id}/seats`, { count: 2 });
  const told = [];
  for (const [index, { id }] of (await office.list(`seats?term=${term.id}`)).entries()) {
    await office.post(`seats/${id}/assign`, { member: await office.member(`Guest${index}`) });
    told.push((await office.list('messages?template=seats-lost')).length);
  }
  expect(told).toEqual([0, 1]);
});
