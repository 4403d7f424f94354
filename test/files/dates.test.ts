import fc from 'fast-check';
import { isDay } from '../../domain/calendar.js';
import { readDate } from '../../domain/files/written-date.js';

const setting = { timeZone: 'Australia/Sydney', latestYear: 2077 };
const seeded = { seed: 7, numRuns: 300 };

test.each([
  '2027-12-31',
  '2027/12/31',
  '20271231',
  '31/12/2027',
  '12/31/27',
  '31.12.2027',
  '31. 12. 2027',
  '31 Dec 2027',
  '31-DEC-27',
  '31st December 2027',
  '31. Dezember 2027',
  'Dec. 31, 2027',
  'Friday, December 31, 2027',
  '2027-12-31 23:59:59',
  '2027-12-31T00:00:00.000Z',
  '2027-12-31T23:59:59Z',
  '12/31/2027 11:30 PM',
  'December 31, 2027 at 9am',
  '2027-12-30T13:00:00Z',
  '2027-12-30 08:00:00-05:00',
  '46752',
  '46752.75',
])('%s is the last day of 2027', (text) => {
  const { dmy, mdy } = readDate(text, setting);
  expect([...new Set([dmy, mdy].filter(Boolean))]).toEqual(['2027-12-31']);
});

test.each([
  '2027',
  '120',
  '31/02/2027',
  '2027-13-01',
  'Dec 2027',
  '31 Jui 2027',
  '2027-12-31 25:00',
  'soon',
])('%s is not a day', (text) => expect(readDate(text, setting)).toBeNull());

test('any day survives every spelling', () => {
  const dates = fc.date({
    min: new Date('1978-01-01'),
    max: new Date('2077-12-31'),
    noInvalidDate: true,
  });
  fc.assert(
    fc.property(
      dates,
      fc.constantFrom('/', '.', '-'),
      fc.constantFrom('', ' 14:05'),
      (date, mark, time) => {
        const day = date.toISOString().slice(0, 10);
        const [year, month, dayOfMonth] = day.split('-');
        const read = (...parts) => readDate(parts.join(mark) + time, setting);
        const inWords = date.toLocaleDateString('en-US', { dateStyle: 'medium', timeZone: 'UTC' });
        const serial = String(Date.parse(day) / 86_400_000 + 25_569);
        expect(read(dayOfMonth, month, year).dmy).toBe(day);
        expect(read(Number(month), Number(dayOfMonth), year.slice(2)).mdy).toBe(day);
        for (const sure of [
          read(year, month, dayOfMonth),
          read(inWords),
          readDate(serial, setting),
        ])
          expect(sure).toMatchObject({ dmy: day, mdy: day });
      },
    ),
    seeded,
  );
});

test('whatever the text, the answer is a real day or nothing', () => {
  const piece = fc.constantFrom(...'0 1 12 31 99 2027 9999 / - . : T Z + May pm'.split(' '), ' ');
  fc.assert(
    fc.property(fc.string({ unit: piece }), (text) => {
      const date = readDate(text, setting);
      expect([date?.dmy, date?.mdy].filter((day) => day && !isDay(day))).toEqual([]);
    }),
    { ...seeded, numRuns: 3000 },
  );
});
