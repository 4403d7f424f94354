import { prepareMessage } from '../../ledger/messages/prepare-message.js';
import { openClub, recordsOf } from '../access/endpoints.js';
import { linkFor, signedIn, Visitor } from '../support/visitor.js';

/** Ada with everything that her mailbox can open, and a way to see which still work. */
async function ada() {
  const club = await openClub();
  const { member, email, term } = await recordsOf(club, 'Ada', 'north');
  const { seat } = await recordsOf(club, 'Zelda', 'south');
  const invitation = (await club.post(`seats/${seat}/invite`, { email })).link;
  club.at('2028-02-12');
  const [{ id }] = await club.list(`messages?term=${term}&template=renew-soon`);
  const { envelope } = await club.ledger.write('workflow', (change) =>
    prepareMessage(change, id, { publicUrl: club.url }),
  );
  const session = await signedIn(club, 'member', email);
  const token = club.as((await club.post(`members/${member}/tokens`)).token);
  const links = [
    invitation,
    await linkFor(club, { purpose: 'member', email }),
    ...envelope.text.match(/http\S+/g),
  ];
  const waysIn = async () => [
    (await session.get('/account')).status,
    (await token.call('GET', 'members/me')).status,
    ...(await Promise.all(
      links.map(async (link) => (await new Visitor(club.url).get(link)).status),
    )),
  ];
  return { club, member, waysIn };
}

const [ENDED, OPEN] = [[303, 401, 404, 404, 404, 404], Array(6).fill(200)];
const edit = (body) => (club, member) => club.patch(`members/${member}`, body);
const mergeInto = (survivor) => async (club, duplicate) =>
  club.post(`members/${(await club.post('members', survivor)).id}/merge`, { duplicate });

test.each([
  ['a new email ends', edit({ email: 'new@example.org' }), ENDED],
  ['removing the email ends', edit({ email: null }), ENDED],
  ['a merge that drops the email ends', mergeInto({ email: 'other@example.org' }), ENDED],
  ['a merge that keeps the email keeps', mergeInto({ name: 'Ada L' }), OPEN],
  ['a change of capitals keeps', edit({ email: 'ADA@example.org', name: 'Ada L' }), OPEN],
])('%s sessions, tokens and mailed links', async (_, change, expected) => {
  const { club, member, waysIn } = await ada();
  expect(await waysIn()).toEqual(OPEN);
  await change(club, member);
  expect(await waysIn()).toEqual(expected);
});
