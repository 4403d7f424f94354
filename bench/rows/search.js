import { median, say, whole } from '../rig/figures.js';
import { openSeeder } from '../rig/seed.js';
import { openTenure } from '../rig/tenure.js';

const SYLLABLES =
  'an bel cor dan el fin gar hol is jor kel lan mar nor ol per ras sen tor ul van wil ste bro ö chi lé mac ton by ford ric';
const SEARCHES = 40;

/** SQL for a word of some syllables, picked by the member's number. */
function word(salt, syllables) {
  const pick = (place) =>
    `(string_to_array('${SYLLABLES}', ' '))[1 + get_byte(decode(md5('${salt}' || number), 'hex'), ${place}) % 32]`;
  return `initcap(${Array.from({ length: syllables }, (_, place) => pick(place)).join(' || ')})`;
}

const digits = (salt, count) =>
  `lpad((abs(hashtextextended('${salt}' || number, 0)) % 1e${count}::bigint)::text, ${count}, '0')`;

/** Names recur more in the larger club, as they would: there are 1,024 given and 32,768 family names. */
async function openClub(rig, members) {
  const tenure = await openTenure(rig);
  await (await openSeeder(tenure)).addPaid(members);
  const [given, family] = [word('given', 2), word('family', 3)];
  await tenure.rows(
    `UPDATE member SET name = ${given} || ' ' || ${family},
       email = fold_for_search(${given} || '.' || ${family}) || number || '@example.org',
       fields = jsonb_build_object('phone', '+44 7' || ${digits('phone', 9)},
         'address', number % 200 || ' ' || ${word('street', 2)} || ' Road')`,
  );
  await tenure.rows(`UPDATE payment SET reference = 'CHQ ' || ${digits('cheque', 7)}`);
  await tenure.rows('VACUUM FULL ANALYZE member, payment');
  const sought = await tenure.rows(
    `SELECT m.id, m.number, name, email, fields ->> 'phone' AS phone, reference
     FROM member m JOIN payment ON member_id = m.id WHERE m.number > 1 ORDER BY m.id LIMIT ${SEARCHES}`,
  );
  return { ...tenure, members, sought };
}

/** Each gives what is typed, and whether an answer is right. */
const finds = (typed) => (member) => [
  typed(member),
  (data) => data.some(({ id }) => id === member.id),
];
const KINDS = {
  'a name, family name first': finds(({ name }) => name.split(' ').reverse().join(' ')),
  'an email': finds(({ email }) => email),
  'a phone number': finds(({ phone }) => phone.replace('+44 ', '0')),
  'a payment reference': finds(({ reference }) => reference),
  'a word that all have': () => ['road', (data) => data.length === 50],
  'a name that nobody has': ({ name }) => [`${name}quux`, (data) => data.length === 0],
};

async function timeSearches({ call, sought }, kind) {
  const times = [];
  for (const member of sought) {
    const [typed, isRight] = kind(member);
    const began = performance.now();
    const { data } = await call('GET', `members?limit=50&search=${encodeURIComponent(typed)}`);
    times.push(performance.now() - began);
    if (!isRight(data)) throw new Error(`The search for "${typed}" gave a wrong answer.`);
  }
  return times;
}

export async function measure(rig, { sized, rounds }) {
  const clubs = [await openClub(rig, sized(20_000)), await openClub(rig, 10 * sized(20_000))];
  const ratios = [];
  for (const [name, kind] of Object.entries(KINDS)) {
    const times = clubs.map(() => []);
    for (const club of clubs) await timeSearches(club, kind);
    for (let round = 0; round < rounds; round += 1)
      for (const [index, club] of clubs.entries())
        times[index].push(...(await timeSearches(club, kind)));
    const [some, many] = times.map(median);
    say(
      `${name}: ${some.toFixed(1)} ms at ${whole(clubs[0].members)}, ${many.toFixed(1)} ms at ${whole(clubs[1].members)}`,
    );
    ratios.push(many / some);
  }
  const what = 'times the time with ten times the members, for the worst kind of search';
  return [{ what, value: Math.max(...ratios), atMost: 2 }];
}
