import fc from 'fast-check';
import { fold } from '../../domain/people/search.js';
import { openPeople } from './club.js';

let office;
beforeAll(async () => {
  office = await openPeople();
  const people = [
    {
      name: 'Seán O’Brien',
      number: 1042,
      fields: { phone: '+353 (0)87 123 4567', fleet: 'Laser', coxes: true },
    },
    {
      name: 'Jörg Groß',
      email: 'jorg@müller.example',
      fields: { phone: '07700 900123', fleet: 'Laser II', berth: 12 },
    },
    {
      name: 'Łucja Sørensen',
      email: 'l_s@xn--bcher-kva.example',
      fields: { address: '1 Quay\nHull', boat: '100% Wren' },
    },
  ];
  for (const person of people) await office.post('members', person);
  await office.buy('l_s@bücher.example', 'annual', { reference: 'CHQ 004711' });
});

test.each([
  ...["sean o'brien", 'OBRIEN, Sean', 'brie', '1042', '#1042', '087 123 4567', '+353871234567'].map(
    (search) => [search, 'Seán O’Brien'],
  ),
  ...[
    'gross jorg',
    'GRÖSS',
    '+44 7700 900123',
    '900123',
    '447700900123',
    'jorg@xn--mller-kva.example',
  ].map((search) => [search, 'Jörg Groß']),
  ...['lucja sorensen', 'hull quay', '100%', 'l_s', 'chq 004711', 'l_s@bücher.example'].map(
    (search) => [search, 'Łucja Sørensen'],
  ),
  ...['sean gross', 's%n', 'j_rg', "'", '\\', 'fleet', 'true'].map((search) => [search, undefined]),
])('%s finds %s', async (search, name) => {
  expect(await office.found(`search=${encodeURIComponent(search)}`)).toEqual(name ? [name] : []);
});

test.each([
  ['field=fleet&value=Laser', ['Seán O’Brien']],
  ['field=fleet', ['Seán O’Brien', 'Jörg Groß']],
  ['field=coxes&value=yes', ['Seán O’Brien']],
  ['field=berth&value=12', ['Jörg Groß']],
  ['field=boat&value=wren', ['Łucja Sørensen']],
  ['field=boat&value=hull', []],
])('the filter %s', async (query, names) => {
  expect(await office.found(query)).toEqual(names);
});

test('a reference is found only by those who may read payments', async () => {
  const { key } = await office.post('keys', { name: 'Site', scopes: ['members:read'] });
  expect(await office.as(key).list('members?search=004711')).toEqual([]);
});

test('an address is the same in Unicode and in punycode', async () => {
  expect(await office.refusal('POST', 'members', { email: 'Jorg@XN--MLLER-KVA.example' })).toBe(
    '409 email_taken email',
  );
  expect((await office.get('members/l_s@bücher.example')).name).toBe('Łucja Sørensen');
});

test('the database folds text as the rules do', async () => {
  const letter = fc.oneof(
    fc.integer({ min: 0x20, max: 0x17f }),
    fc.integer({ min: 0x386, max: 0x45f }),
    fc.constantFrom(0x2018, 0x2019, 0x2bc, 0x301, 0x1e9e, 0x1ec7, 0xfb01, 0x5c71),
  );
  const texts = fc
    .sample(fc.array(letter, { maxLength: 8 }), { seed: 1, numRuns: 2000 })
    .map((codes) => String.fromCodePoint(...codes));
  const { rows } = await office.database.pool.query(
    'SELECT fold_for_search(text) AS folded FROM unnest($1::text[]) AS text',
    [texts],
  );
  expect(rows.map(({ folded }) => folded)).toEqual(texts.map(fold));
});
