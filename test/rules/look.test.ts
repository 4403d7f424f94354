import fc from 'fast-check';
import { currencyIn } from '../../domain/config/first-steps.js';
import { contrastOf, shadesOf } from '../../domain/config/look.js';

test('whatever the colour, text can be read on its shades', () => {
  expect([contrastOf('#000000'), contrastOf('#767676')].map((each) => each.toFixed(2))).toEqual([
    '21.00',
    '4.54',
  ]);
  const colour = fc.nat(0xffffff).map((value) => `#${value.toString(16).padStart(6, '0')}`);
  fc.assert(
    fc.property(colour, (chosen) => {
      const { brand, dark, pale } = shadesOf(chosen);
      expect(contrastOf(brand) / contrastOf(pale)).toBeGreaterThan(4.5);
      expect(contrastOf(dark)).toBeGreaterThan(10);
      if (contrastOf(chosen) > 6) expect(brand).toBe(chosen);
    }),
    { seed: 19, examples: [['#ffffff'], ['#ffff00']] },
  );
});

test('a time zone suggests its currency', () => {
  const zones = [
    'Europe/London',
    'Europe/Zurich',
    'Europe/Dublin',
    'America/Toronto',
    'America/Chicago',
    'Australia/Sydney',
    'UTC',
  ];
  expect(zones.map(currencyIn)).toEqual(['gbp', 'chf', 'eur', 'cad', 'usd', 'aud', undefined]);
});
