import { SCOPES } from '../../domain/callers/permissions.js';
import { SEAT_CONFIG, seatsOf } from '../seats/plans.js';
import { openOffice } from '../support/office.js';

// Opening a route means adding it here.
const OPEN = [
  'GET /auth/check',
  'GET /auth/check/{group}',
  'GET /auth/forward',
  'GET /auth/forward/{group}',
  'GET /healthz',
  'GET /openapi.json',
  'GET /readyz',
  'POST /webhooks/resend',
  'POST /webhooks/stripe',
];
// Whoever has a seat's code may use it, and anyone may be a newcomer. The tests of mail show that
// resending by cause reaches only the caller's own chapters.
const NAMES_NOBODY = [
  'POST /messages/resend',
  'POST /family/activate',
  'POST /seats/open',
  'POST /members',
];

test("every route refuses no key, a key without its scope, another member and another chapter's staff", async () => {
  const club = await openOffice(SEAT_CONFIG);
  club.on('2027-03-10');
  const ada = await club.member('Ada');
  const payment = await club.post('payments', { member: ada, plan: 'family', chapter: 'north' });
  const { term } = payment;
  const [seat] = await seatsOf(club).free(term);
  const ids = {
    terms: term.id,
    payments: payment.id,
    memberships: term.membership,
    seats: seat.id,
    messages: (await club.list('messages'))[0].id,
    assignments: (await club.post('assignments', { member: ada, group: 'vip' })).id,
  };
  const eve = await club.member('Eve');
  await club.buy(eve, 'family', { chapter: 'south' });
  const member = await seatsOf(club).as(eve);
  await club.post('staff', { email: 'south@example.org', role: 'owner', chapters: ['south'] });
  const south = club.as((await club.post('staff/south@example.org/tokens')).token);
  const allBut = {};
  for (const scope of [...SCOPES, 'self'])
    allBut[scope] = club.as(
      (await club.post('keys', { name: scope, scopes: SCOPES.filter((each) => each !== scope) }))
        .key,
    );

  // Well-formed and about Ada, so that only the caller can be the reason for a refusal.
  const values = {
    member: ada,
    members: [ada],
    duplicate: eve,
    plan: 'family',
    group: 'vip',
    code: seat.code,
    email: 'new@example.org',
    name: 'New',
    subject: 'News',
    text: 'Some news',
    audience: { chapter: 'north' },
    months: 1,
    on: false,
    count: 4,
    role: 'owner',
    scopes: [],
    url: 'https://example.org/hook',
  };
  const { paths } = await club.get('/openapi.json');
  const written = await club.database.prisma.auditEntry.count();
  const [open, letIn] = [[], []];
  for (const [template, operations] of Object.entries<any>(paths)) {
    for (const [verb, operation] of Object.entries<any>(operations)) {
      const method = verb.toUpperCase();
      const name = `${method} ${template.replace('/api/v1', '')}`;
      if (operation.security.length === 0) {
        open.push(name);
        continue;
      }
      const named = {
        id: ids[template.split('/')[3]] ?? term.id,
        code: 'family',
        staff: 'south@example.org',
      };
      const required = (operation.parameters ?? []).filter(
        (each) => each.in === 'query' && each.required,
      );
      const path = `${template.replace(/{(\w+)}/g, (_, key) => named[key] ?? values[key])}?${required.map((each) => `${each.name}=${values[each.name]}`).join('&')}`;
      const schema = operation.requestBody?.content['application/json']?.schema;
      const fields = [
        ...(schema?.required ?? []),
        ...['member', 'name'].filter((field) => schema?.properties?.[field]),
      ];
      const body =
        schema &&
        Object.fromEntries(
          fields.map((field) => [field, values[field] ?? schema.properties[field].enum?.[0]]),
        );

      const status = async (caller) => [name, (await caller.call(method, path, body)).status];
      expect(await status(club.as(null))).toEqual([
        name,
        template.includes('/family/') ? 403 : 401,
      ]);
      expect(await status(allBut[operation.security[0].bearer[0]])).toEqual([name, 403]);
      if (NAMES_NOBODY.includes(name)) continue;
      for (const caller of [member, south]) {
        const answer = await caller.call(method, path, body);
        if (answer.status === 403) continue;
        // What is left is lists, which must leave Ada out.
        letIn.push(name);
        expect([name, answer.status]).toEqual([name, 200]);
        expect(name).toMatch(/^GET [^{]*$|^GET \/(plans|groups)\//);
        for (const secret of [ada, term.member, term.id, seat.code])
          expect(`${name} ${JSON.stringify(answer.body)}`).not.toContain(secret);
      }
    }
  }
  expect(open.sort()).toEqual(OPEN);
  expect(letIn).toEqual(expect.arrayContaining(['GET /terms', 'GET /seats', 'GET /members']));
  expect(await club.database.prisma.auditEntry.count()).toBe(written);
});
