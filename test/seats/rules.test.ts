import fc from 'fast-check';
import { checkConfig } from '../../domain/config-file/config-file.js';
import { readMix, seatInstructionsIn, writeMix } from '../../domain/seats/instructions.js';
import { configWith, plan } from '../support/plans.js';

test('a mix survives the trip through metadata', () => {
  const choice = fc.record({
    plan: fc.stringMatching(/^[a-z][\w.-]{0,20}$/),
    count: fc.integer({ min: 0, max: 100_000 }),
    price: fc.option(fc.nat(), { nil: undefined }),
  });
  fc.assert(
    fc.property(fc.array(choice, { maxLength: 10 }), (mix) => {
      expect(readMix(writeMix(mix) ?? '', 'seats')).toEqual(mix);
    }),
    { seed: 6 },
  );
});

test.each([
  ['1', true],
  [1, true],
  [true, true],
  ['true', true],
  ['0', false],
  ['false', false],
  [undefined, false],
])('keep_requests_unactivated: %p is %p', (given, meant) => {
  expect(seatInstructionsIn({ keep_requests_unactivated: given }).keepUnactivated).toBe(meant);
});

test.each([
  [[{ plan: 'nothing', count: 1 }], 'seats[0].plan: there is no plan "nothing"'],
  [[{ plan: 'a', count: 1, method: 'fixed_days' }], 'seats[0].days: is required'],
  [
    [
      { plan: 'a', count: 1 },
      { plan: 'a', count: 2 },
    ],
    'seats[1].plan: "a" is listed twice',
  ],
  [[{ plan: 'a', count: 100_001 }], 'seats[0].count'],
])('the seats %j are refused', (seats, message) => {
  expect(() => checkConfig(configWith([plan('a'), plan('b', { seats })]))).toThrow(message);
});
