import fc from 'fast-check';
import { referencesIn } from '../../domain/payments/reference.js';
import { openBanked } from '../joining/club.js';
import { camt, csv, ofx } from './files.js';

/** By the standard's own arithmetic, and not the product's. */
function referenceOf(body: string) {
  const digits = [...`${body}RF00`].map((sign) => parseInt(sign, 36)).join('');
  return `RF${String(98n - (BigInt(digits) % 97n)).padStart(2, '0')}${body}`;
}

const reference = fc
  .integer({ min: 1, max: 99_999_999 })
  .map((number) => referenceOf(String(number).padStart(8, '0')));
const words = fc.stringMatching(/^[A-QS-Za-q ,./:]{0,12}$/);
const mangled = (text: string, spaces: boolean[]) =>
  [...text].map((sign, at) => (spaces[at] ? `${sign.toLowerCase()} ` : sign)).join('');
const spacing = fc.array(fc.boolean(), { minLength: 12, maxLength: 12 });

test('a reference is found whatever its case, spacing and wrapping, and never with one digit wrong', () => {
  expect(referenceOf('539007547034')).toBe('RF18539007547034');
  fc.assert(
    fc.property(
      reference,
      spacing,
      words,
      words,
      fc.nat(9),
      fc.integer({ min: 1, max: 9 }),
      (right, spaces, before, after, place, by) => {
        expect(referencesIn(before + mangled(right, spaces) + after)).toEqual([right]);
        const wrong =
          right.slice(0, place + 2) +
          ((Number(right[place + 2]) + by) % 10) +
          right.slice(place + 3);
        expect(referencesIn(before + mangled(wrong, spaces) + after)).toEqual([]);
      },
    ),
    { seed: 16, numRuns: 500 },
  );
});

test("another creditor's longer reference is not taken for the member's that it starts with", () => {
  const ours = referenceOf('00000042');
  const longer = Array.from({ length: 1000 }, (_, more) => referenceOf(`00000042${more}`)).filter(
    (each) => each.startsWith(ours),
  );
  expect(longer.length).toBeGreaterThan(5);
  expect(longer.flatMap(referencesIn)).toEqual([]);
  expect(referencesIn(`${ours}2027`)).toEqual([ours]);
});

test('no line is matched to someone whose reference it does not hold, none counts twice, and the preview is right', async () => {
  const club = await openBanked();
  const line = fc.record({
    whose: fc.oneof(
      { weight: 4, arbitrary: fc.array(fc.nat(3), { minLength: 1, maxLength: 1 }) },
      fc.array(fc.nat(3), { maxLength: 2 }),
    ),
    named: fc.nat(3),
    amount: fc.constantFrom('120.00', '120.00', '40.00', '160.00', '120.01'),
    day: fc.integer({ min: 1, max: 3 }),
    spaces: spacing,
    wrap: words,
  });
  const download = fc.record({
    first: fc.integer({ min: 1, max: 3 }),
    days: fc.nat(2),
    format: fc.constantFrom(camt, ofx, csv),
    withIds: fc.boolean(),
  });
  const runs = fc.sample(
    fc.tuple(
      fc.array(line, { minLength: 4, maxLength: 9 }),
      fc.array(download, { minLength: 2, maxLength: 3 }),
    ),
    { seed: 16, numRuns: 10 },
  );

  let matched = 0;
  for (const [run, [drawn, downloads]] of runs.entries()) {
    const members = [];
    for (const place of [0, 1, 2, 3]) {
      const contact = place === 3 ? members[2].id : undefined;
      members.push(
        await club.post('members', {
          name: `Member ${'abcd'[place]}${'klmnopqrstuv'[run]}`,
          contact,
        }),
      );
      await club.buy(members[place].id, contact ? 'junior' : 'annual', { paidAt: '2026-04-01' });
    }
    const account = drawn.map(({ whose, named, amount, day, spaces, wrap }, id) => ({
      ...{ on: `2027-03-0${day}`, amount, id: `${run}-${id}`, from: members[named].name },
      text: [wrap, ...whose.map((place) => mangled(members[place].paymentReference, spaces))].join(
        '/',
      ),
    }));
    const seen = new Set();
    const stored = new Map();
    for (const { first, days, format, withIds } of downloads) {
      const lines = account.filter(
        ({ on }) => Number(on.at(-1)) >= first && Number(on.at(-1)) <= first + days,
      );
      if (lines.length === 0) continue;
      for (const each of lines) seen.add(each);
      const file = lines.map((each) => ({ ...each, id: withIds ? each.id : undefined }));
      const { id: _, createdAt, ...previewed } = await club.upload(file, format, '?dryRun=true');
      const { id, known, ...recorded } = await club.upload(file, format);
      expect(previewed).toMatchObject({ matched: recorded.matched, received: recorded.received });
      for (const each of await club.list(`statement-lines?statement=${id}`))
        stored.set(each.id, each);
    }
    expect(stored.size).toBe(seen.size);

    const payments = [];
    for (const { id } of members)
      // A contact's list also has what they paid for others.
      payments.push(
        ...(await club.list(`payments?member=${id}`)).filter(
          ({ method, member }) => method && member === id,
        ),
      );
    expect(payments.map(({ id }) => id).sort()).toEqual(
      [...stored.values()].flatMap((each) => each.payments).sort(),
    );
    expect(new Set(payments.map(({ member }) => member)).size).toBe(payments.length);
    for (const { text, amount, payments: ids } of [...stored.values()].filter(
      ({ state }) => state === 'matched',
    )) {
      const own = payments.filter(({ id }) => ids.includes(id));
      const holders = members.filter(({ paymentReference }) =>
        text.replaceAll(' ', '').toUpperCase().includes(paymentReference),
      );
      const householdOf = ({ id, contact }) => contact ?? id;
      expect(holders).toHaveLength(1);
      expect(own.reduce((sum, each) => sum + each.amount, 0)).toBe(amount);
      for (const { member } of own)
        expect(householdOf(members.find(({ id }) => id === member))).toBe(householdOf(holders[0]));
      matched += 1;
    }
  }
  expect(matched).toBeGreaterThan(10);
  for (const { number, paymentReference } of await club.list('members'))
    expect(paymentReference).toBe(referenceOf(String(number).padStart(8, '0')));
});
