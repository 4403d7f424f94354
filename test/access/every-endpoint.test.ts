// Walks every route and page, so that a new one is tried without being named here.
import { SCOPES } from '../../domain/callers/permissions.js';
import { prepareMessage } from '../../ledger/messages/prepare-message.js';
import { prepareSignIn } from '../../ledger/sign-in/prepare-sign-in.js';
import { openOffice } from '../support/office.js';
import { Visitor } from '../support/visitor.js';
import {
  callerAt,
  endpointsOf,
  nameOf,
  openClub,
  pathOf,
  personAt,
  recordsOf,
} from './endpoints.js';

const staff = async (club, name: string, rights) =>
  personAt(
    club,
    'staff',
    (await club.post('staff', { email: `${name}@example.org`, ...rights })).email,
  );
const keyWith = async (club, scopes) =>
  callerAt(club.as((await club.post('keys', { name: 'Key', scopes })).key));
const reads = async (club) =>
  (await endpointsOf(club)).filter(({ method, open }) => method === 'GET' && !open);

// A page's `email` is typed for a new member or an invitation, and no form has the others.
const ONLY_IN_PATHS = ['email', 'holder', 'message', 'membership'];

test("whichever part of a request names another chapter's record, nothing outside the caller's changes", async () => {
  const club = await openClub();
  const own = await recordsOf(club, 'Nora', 'north');
  const foreign = { ...(await recordsOf(club, 'Zelda', 'south')), plan: 'southern' };
  const north = await staff(club, 'north', { role: 'staff', chapters: ['north'] });
  const outside = async () => {
    const { rows } = await club.database.pool.query(
      `SELECT (SELECT count(*) FROM audit_entry e WHERE e::text ~ $1) AS entries,
         (SELECT count(*) FROM term WHERE chapter_code IS DISTINCT FROM 'north') AS terms,
         (SELECT count(*) FROM assignment) AS assignments`,
      [`${foreign.member}|${foreign.term}`],
    );
    const checkouts = [...club.stripe.open.values()].filter((each) =>
      JSON.stringify(each).match(`${foreign.member}|"south"`),
    );
    return JSON.stringify([rows, checkouts.length]);
  };

  const [faults, worked] = [new Set(), new Set()];
  let before = await outside();
  for (const endpoint of await endpointsOf(club)) {
    if (
      endpoint.open ||
      endpoint.method === 'GET' ||
      (!endpoint.api && !endpoint.path.startsWith('/admin'))
    )
      continue;
    // What refuses the caller's own records is closed to them altogether.
    const isClosed =
      (await north.send(endpoint, own, { extra: { chapter: 'north' } })).status === 403;
    const query = endpoint.api ? {} : own;
    const tries = [
      { path: foreign, query },
      ...Object.keys(own)
        .filter((field) =>
          endpoint.api ? endpoint.api.body?.properties?.[field] : !ONLY_IN_PATHS.includes(field),
        )
        .filter((field) => !(field === 'email' && endpoint.path.endsWith('/invite')))
        .flatMap((field) => [
          { query, extra: { chapter: undefined, [field]: foreign[field] } },
          { query, extra: { chapter: 'north', [field]: foreign[field] } },
        ]),
      { query: endpoint.api ? {} : foreign, extra: { chapter: 'north' } },
    ];
    for (const attempt of isClosed ? tries.slice(0, 1) : tries) {
      const { status, text } = await north.send(endpoint, own, attempt);
      const after = await outside();
      if (status >= 500 || after !== before || text.includes('Zelda')) faults.add(nameOf(endpoint));
      if (status < 400) worked.add(nameOf(endpoint));
      before = after;
    }
  }
  expect([...faults]).toEqual([]);
  expect([...worked]).toEqual(
    expect.arrayContaining([
      'POST /admin/payments/details',
      'POST /api/v1/checkouts',
      'PATCH /api/v1/terms/:id',
    ]),
  );
}, 600_000);

test('a record inside an answer is one that its own route would give', async () => {
  const club = await openClub();
  const pat = await club.member('Pat');
  const kit = await recordsOf(club, 'Kit', 'north', { payer: pat });
  await club.delete(`memberships/${kit.membership}/managers/${pat}`);
  await club.buy(kit.member, 'annual', { chapter: 'north' });
  const { membership } = await club.patch(`terms/${kit.term}`, {
    chapter: 'south',
    notes: 'A later note',
  });
  const zelda = await club.post('members', { name: 'Zelda' });
  await club.buy(zelda.id, 'annual', { chapter: 'south' });
  await club.post(`memberships/${membership}/managers`, { member: zelda.id });
  await club.post('staff', { email: kit.email, name: 'Zelda on the staff', role: 'owner' });

  const routeOf = new Map();
  for (const list of ['members', 'terms', 'payments', 'seats', 'messages'])
    for (const { id } of await club.list(list)) routeOf.set(id, `${list}/${id}`);
  const recordsIn = (value) =>
    value && typeof value === 'object'
      ? [routeOf.get(value.id) ?? [], ...Object.values(value).map(recordsIn)].flat()
      : [];

  const [faults, checked] = [new Set(), new Set()];
  const limited = [
    await personAt(club, 'member', pat),
    await staff(club, 'north', { role: 'staff', chapters: ['north'] }),
  ];
  const books = await keyWith(club, [
    'payments:read',
    'seats:read',
    'messages:read',
    'groups:read',
  ]);
  for (const endpoint of await reads(club)) {
    for (const caller of [...limited, books]) {
      for (const member of [kit.member, pat]) {
        for (const extra of [{}, { member }]) {
          const { body, text } = await caller.send(endpoint, { ...kit, member }, { extra });
          const hidden = caller === books ? 'A later note' : `A later note|Zelda|${zelda.id}`;
          if (text.match(hidden)) faults.add(nameOf(endpoint));
          for (const route of caller === books ? [] : recordsIn(body)) {
            checked.add(route);
            if ((await caller.api.call('GET', route)).status !== 200) faults.add(nameOf(endpoint));
          }
        }
      }
    }
  }
  expect([...faults]).toEqual([]);
  expect(checked).toContain(`payments/${kit.payment}`);
  expect((await books.api.get(`payments/${kit.payment}`)).term).toMatchObject({
    id: kit.term,
    notes: null,
  });
  const exportBy = async (...scopes) =>
    (await keyWith(club, scopes)).api.get(`members/${kit.member}/export`);
  expect((await exportBy('exports:read')).staff).toBeNull();
  expect((await exportBy('exports:read', 'staff:manage')).staff.role).toBe('owner');
}, 240_000);

test('whatever the templates say, no secret shows to someone who may only read, or rests in a log', async () => {
  const all = ['links.signIn', 'links.renew', 'links.optOut', 'links.seat']
    .map((name) => `{{ ${name} | default: '' | split: '/' | last | replace: 'link', '' }}`)
    .join(' ');
  const club = await openClub({
    templates: ['sign-in', 'seat-invitation', 'renew-soon'].map((code) => ({
      code,
      subject: all,
      text: `${all}\n\n{{ links.signIn }}\n\n{{ links.renew }}\n\n{{ links.seat }}`,
    })),
  });
  const ada = await recordsOf(club, 'Ada', 'north');
  const hook = await club.call('POST', 'webhook-endpoints', {
    url: 'https://example.org/secret-in-a-path',
  });
  const invited = await club.call(
    'POST',
    `seats/${ada.seat}/invite`,
    { email: 'bob@example.org' },
    { 'idempotency-key': 'a' },
  );
  await club.post('staff', { email: 'owner@example.org', role: 'owner' });
  club.at('2028-02-12');
  await new Visitor(club.url).post('/admin/sign-in', { email: 'owner@example.org' });
  const { prisma, pool } = club.database;
  const { id: link } = await prisma.signInLink.findFirst();
  const letters = [
    await club.ledger.write('workflow', (change) => prepareSignIn(change, link, club.url)),
  ];
  for (const { id } of await prisma.message.findMany({ where: { termId: ada.term } }))
    letters.push(
      (
        await club.ledger.write('workflow', (change) =>
          prepareMessage(change, id, { publicUrl: club.url }),
        )
      ).envelope,
    );
  const sent = letters.filter(Boolean);
  const mailed = sent.flatMap(({ text }) => [
    ...text.matchAll(/\/(sign-in|renew|opt-out|activate)\/([\w-]+)/g),
  ]);
  expect(mailed.map(([, kind]) => kind).sort()).toEqual([
    'activate',
    'opt-out',
    'renew',
    'sign-in',
  ]);
  const secrets = [
    ...mailed.map(([, , secret]) => secret),
    invited.body.code,
    hook.body.secret,
    'secret-in-a-path',
  ];
  const tells = (text: string) => secrets.some((secret) => text.includes(secret));
  expect(sent.filter(({ subject }) => tells(subject))).toEqual([]);

  // Release 0.1 stored whatever a template made of a secret.
  await pool.query(
    `UPDATE message SET subject = regexp_replace(text, 'http\\S+/', '', 'g'), last_error = text`,
  );
  const faults = new Set();
  const readers = [
    await staff(club, 'reader', { role: 'read-only' }),
    await keyWith(club, [...SCOPES.filter((scope) => scope.endsWith(':read')), 'config:write']),
  ];
  for (const endpoint of await reads(club)) {
    for (const { id: message } of /messages|mailbox/.test(endpoint.path) ? sent : [sent[0]])
      for (const reader of readers)
        if (tells((await reader.send(endpoint, { ...ada, message })).text))
          faults.add(nameOf(endpoint));
  }
  for (const table of ['audit_entry', 'idempotency_key', 'outbox', 'webhook_delivery'])
    if (tells(JSON.stringify((await pool.query(`SELECT t::text FROM ${table} t`)).rows)))
      faults.add(table);
  expect([...faults]).toEqual([]);

  const [reminder] = await (
    await personAt(club, 'member', ada.email)
  ).api.list('messages?template=renew-soon');
  expect(reminder.text).toMatch(/\/renew\/[^]*\/opt-out\//);
}, 240_000);

const NUMBERS = [-1, 0, 2 ** 31, 999_999_999_999, Number.MAX_SAFE_INTEGER];
const DATES = ['0000-01-01', '1900-01-01', '9999-12-31', '9999-12-31T23:59:59-23:59', '2027-02-30'];
const CURSORS = [
  ...[
    '2147483648',
    '1.',
    '.1',
    '1.1.1',
    '1.-999999999999999',
    '1.999999999999999',
    '1.-62135596800001',
  ],
  ...['event.9999999999', 'payment.-1', '9999-99-99T', '1e9', '\0', '%'],
];

function hostileFor(name: string, schema = {}) {
  const kind = JSON.stringify(schema);
  if (name === 'cursor') return CURSORS;
  if (/"date(-time)?"/.test(kind)) return DATES;
  return /^{[^{]*"(integer|number)"/.test(kind) || name === 'days' ? NUMBERS : [];
}

test('no cursor, number or date gives a 500', async () => {
  const club = await openClub();
  const owner = await staff(club, 'owner', { role: 'owner' });
  const endpoints = (await endpointsOf(club)).filter(({ open }) => !open);
  const faults = [];
  let tried = 0;
  for (const [index, endpoint] of endpoints.entries()) {
    if (!endpoint.api && endpoint.method !== 'GET') continue;
    const fields = endpoint.api
      ? [
          ...endpoint.api.query.map(({ name, schema }) => [name, schema]),
          ...Object.entries(endpoint.api.body?.properties ?? {}),
        ]
      : [['cursor']];
    if (
      fields.every(([name, schema]) => hostileFor(name, schema).length === 0) ||
      /\/config$/.test(endpoint.path)
    )
      continue;
    const values = await recordsOf(club, `M${index}`, 'north');
    if (!endpoint.api) {
      const { text } = await owner.send(endpoint, values);
      for (const [, name, type] of text.matchAll(/name="(\w+)"[^>]* type="(date|number)"/g))
        fields.push([name, type === 'date' ? { format: 'date' } : { type: 'integer' }]);
    }
    for (const [name, schema] of fields) {
      for (const value of hostileFor(name, schema)) {
        tried += 1;
        const { status } = await owner.send(endpoint, values, { extra: { [name]: value } });
        if (status >= 500) faults.push(`${nameOf(endpoint)} ${name}=${value}`);
      }
    }
  }
  expect(faults).toEqual([]);
  expect(tried).toBeGreaterThan(1000);
  expect(await club.refusal('GET', 'messages?cursor=1.-999999999999999')).toBe(
    '400 invalid_request cursor',
  );
}, 300_000);

test('every address with a secret limits guesses, and they close no other kind of address', async () => {
  const club = await openOffice(undefined, { proxies: 1 });
  // The codes of plans, groups, colours and logos are public.
  const endpoints = (await endpointsOf(club)).filter(
    ({ open, path }) => open && /:(?!plan|group|code)/.test(path),
  );
  const kindOf = ({ path }) => path.split(':')[0];
  const visitor = new Visitor(club.url);
  const faults = [];
  for (const [index, endpoint] of endpoints.entries()) {
    const from = { 'x-forwarded-for': `192.0.2.${index + 1}` };
    const guess = async (at) => {
      const path = pathOf(at, {});
      const form = { name: 'Eve', email: `eve${index}@example.org` };
      return (
        await (at.method === 'GET'
          ? visitor.request('GET', path, undefined, from)
          : visitor.post(path, form, from))
      ).status;
    };
    const statuses = [];
    for (let count = 0; count < 21; count += 1) statuses.push(await guess(endpoint));
    if (statuses.join() !== [...Array(20).fill(404), 429].join())
      faults.push(`${nameOf(endpoint)} has no limit of 20`);
    for (const other of endpoints.filter((each) => kindOf(each) !== kindOf(endpoint)))
      if ((await guess(other)) !== 404) faults.push(`${nameOf(endpoint)} closes ${other.path}`);
  }
  expect(faults).toEqual([]);
  expect(endpoints.length).toBeGreaterThan(10);
});
