import { signedIn, Visitor } from '../support/visitor.js';
import { openClub } from './club.js';

let club;
beforeAll(async () => (club = await openClub()));

const cardOf = ({ id }) => club.get(`members/${id}/card`);

async function scan({ url }) {
  const phone = new Visitor(club.url);
  const { status, html } = await phone.get(url);
  expect(phone.cookies.has('tenure_member')).toBe(false);
  const shown = /<main.*<\/main>/s
    .exec(html)[0]
    .replace(/(<[^>]+>)+/g, ' ')
    .trim();
  return status === 200 ? shown : status;
}

test('a card follows the membership, and a scan tells the name and no more than yes or no', async () => {
  club.on('2027-03-10');
  const ada = await club.person('Ada');
  const card = await cardOf(ada);
  expect(card).toMatchObject({
    name: 'Ada',
    number: ada.number,
    plans: ['annual'],
    paidUntil: '2028-03-09',
  });
  expect(await scan(card)).toBe('Ada Current member');
  club.on('2028-03-20');
  expect(await cardOf(ada)).toEqual(card);
  await club.buy(ada.id);
  await club.buy(ada.id);
  expect(await cardOf(ada)).toEqual({ ...card, paidUntil: '2030-03-09' });
  club.on('2031-01-01');
  expect(await scan(card)).toBe('Ada Not a member now');
  await club.buy(ada.id, 'life');
  expect(await cardOf(ada)).toMatchObject({ active: true, plans: ['life'], paidUntil: null });

  const nameless = await club.post('members', { email: 'private@example.org' });
  expect(await scan(await cardOf(nameless))).toBe('No name on record Not a member now');
});

test("a contact has the household's cards, and can replace those and no others", async () => {
  club.on('2027-03-10');
  const [pat, bo] = [await club.person('Pat', 'family'), await club.person('Bo')];
  const kit = await club.post('members', { name: 'Kit', contact: pat.id });
  await club.post('members', { name: 'Baby', contact: pat.id });
  await club.buy(kit.id, 'social');
  const visitor = await signedIn(club, 'member', pat.email);
  const { html } = await visitor.get('/account/cards');
  expect([...html.matchAll(/<h2>(.*?)</g)].map(([, name]) => name)).toEqual(['Pat', 'Kit']);

  const lost = await cardOf(kit);
  await visitor.post('/account/cards/replace', { member: kit.id });
  expect([await scan(lost), await scan(await cardOf(kit))]).toEqual([404, 'Kit Current member']);
  expect((await visitor.post('/account/cards/replace', { member: bo.id })).status).toBe(403);
});

test('both cards work after a merge, and none after an erasure', async () => {
  const [cy, cyril] = [await club.person('Cy'), await club.person('Cyril', 'social')];
  const cards = [await cardOf(cy), await cardOf(cyril)];
  await club.post(`members/${cy.id}/merge`, { duplicate: cyril.id });
  expect(await Promise.all(cards.map(scan))).toEqual(['Cy Current member', 'Cy Current member']);
  await club.post(`members/${cy.id}/erase`);
  expect(await Promise.all(cards.map(scan))).toEqual([404, 404]);
});
