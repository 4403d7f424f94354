// The club itself: its settings, staff, keys, mail, groups, webhooks and files.
import { readFileSync } from 'node:fs';
import { Webhook } from 'standardwebhooks';
import { serve } from '../../../support/api.js';
import { Visitor } from '../../../support/visitor.js';
import { RESEND_WEBHOOK_SECRET, type Club } from '../club.js';
import { CONFIG } from './config.js';

export async function* settings(club: Club) {
  yield '2024-01-05';
  await club.put('config', CONFIG);
  yield '2024-02-01';
  await club.configure(({ organisation }) => (organisation.timeZone = 'America/New_York'));
  yield '2025-08-20';
  await club.joins('sold-before-plan-changed', 'single');
  await club.configure(({ plans }) => (plans.find(({ code }) => code === 'single').grace = 'P7D'));
}

export async function* callers(club: Club) {
  const keep = (name: string, secret: string) =>
    (club.callers[name] = { authorization: `Bearer ${secret}` });
  const tokenOf = async (path: string, expiresIn = 'P30D') =>
    (await club.post(`${path}/tokens`, { expiresIn })).token;
  yield '2026-06-10';
  const staff = {
    owner: { role: 'owner', name: 'Olive Owner', managesGrants: true },
    'north-staff': { role: 'staff', chapters: ['north'] },
    auditor: { role: 'read-only' },
  };
  for (const [name, details] of Object.entries(staff)) {
    const { id } = await club.post('staff', { email: `${name}@example.org`, ...details });
    keep(name, await tokenOf(`staff/${id}`));
  }
  const keys = {
    'site-key': { scopes: ['access:read', 'members:read', 'terms:read'] },
    'expired-key': { scopes: ['members:read'], expiresAt: '2026-06-12T00:00:00Z' },
    'revoked-key': { scopes: ['members:read'] },
  };
  for (const [name, details] of Object.entries(keys)) {
    const { id, secret, key } = await club.post('keys', { name, ...details });
    keep(name, secret ?? key);
    if (name === 'revoked-key') await club.delete(`keys/${id}`);
  }
  keep('member', await tokenOf('members/family@example.org'));
  keep('manager', await tokenOf('members/manager@example.org'));
  keep('expired-token', await tokenOf('members/family@example.org', 'PT1H'));

  yield '2026-06-15T16:50:00Z';
  const visits = [
    ['staff', 'owner@example.org', '/admin'],
    ['member', 'family@example.org', '/account'],
  ];
  for (const [purpose, email, home] of visits) {
    const visitor = new Visitor(club.url);
    await visitor.post(await club.signInLink({ purpose, email }));
    expect((await visitor.get(home)).status).toBe(200);
    const cookie = [...visitor.cookies].map((pair) => pair.join('=')).join('; ');
    club.callers[`${purpose}-cookie`] = { cookie };
    club.pages.push([`${purpose}-cookie`, home]);
    club.pages.push(['anyone', await club.signInLink({ purpose, email })]);
  }
  await new Visitor(club.url).post('/account/sign-in', { email: 'in-grace@example.org' });
  // Links in letters that are already in someone's mailbox.
  const letters = await club.list('messages?member=in-grace@example.org&state=sent');
  const links = JSON.stringify(letters).match(/\/(renew|opt-out)\/[\w-]+/g);
  for (const path of new Set(links)) club.pages.push(['anyone', path]);
}

export async function* mail(club: Club) {
  yield '2026-01-01';
  await club.sendMail();
  yield '2026-02-20';
  club.resend.fault = ({ to }) =>
    String(to).includes('mail-rejected') ? { status: 422, name: 'validation_error' } : undefined;
  await club.joins('mail-rejected');
  await club.patch(`members/${(await club.joins('opted-out')).member}`, { mailStop: 'opted-out' });
  for (const kind of ['bounced', 'complained']) {
    await club.joins(kind);
    await club.settle();
    const { id, to } = club.resend.delivered.at(-1);
    const payload = JSON.stringify({
      type: `email.${kind}`,
      data: { email_id: id, to: [to].flat() },
    });
    const { status } = await club.call('POST', '/webhooks/resend', payload, {
      'svix-id': kind,
      'svix-timestamp': `${Date.now() / 1000}`,
      'svix-signature': new Webhook(RESEND_WEBHOOK_SECRET).sign(kind, new Date(), payload),
    });
    expect(status).toBe(200);
  }
}

export async function* people(club: Club) {
  yield '2025-07-07';
  const { member } = await club.joins('erased', 'annual', { reference: 'From her aunt' });
  const gift = {
    member: await club.member('paid-for', { name: 'Zoë O’Müller, 会員' }),
    plan: 'annual',
  };
  const payment = { ...gift, payer: await club.member('payer') };
  const { status } = await club.call('POST', 'payments', payment, { 'idempotency-key': 'gift-1' });
  expect(status).toBe(201);
  yield '2026-02-07';
  await club.post(`members/${member}/erase`);
}

export async function* groups(club: Club) {
  const unless = (handle: string) => (input) => input.member.email !== `${handle}@example.org`;
  yield '2026-03-25';
  const member = await club.member('assigned');
  await club.post('assignments', { member, group: 'vip', reason: 'Committee' });
  const { id } = await club.post('assignments', { member, group: 'members' });
  const held = await club.joins('group-held');
  await club.settle();
  await club.useHooks({ beforeGrant: unless('group-vetoed') });
  await club.joins('group-vetoed');
  yield '2026-03-26';
  await club.useHooks({ beforeRevoke: unless('group-held') });
  await club.delete(`assignments/${id}`);
  await club.post(`terms/${held.id}/cancel`, { when: 'now' });
}

export async function* webhooks(club: Club) {
  yield '2026-06-12';
  // On loopback, which a worker refuses unless it is told otherwise.
  const url = await serve(
    () => (request, response) => response.writeHead(request.url === '/up' ? 204 : 500).end(),
  );
  await club.post('webhook-endpoints', { url: `${url}/up`, description: 'The site' });
  const down = await club.post('webhook-endpoints', { url: `${url}/down`, events: ['term.*'] });
  await club.joins('announced');
  await club.settle();
  await club.patch(`webhook-endpoints/${down.id}`, { enabled: false });
}

export async function* files(club: Club) {
  const take = async (query: string, ...lines: string[]) => {
    await club.call('POST', `imports?${query}`, `${lines.join('\n')}\n`);
    await club.settle();
  };
  const header = 'Email,Name,Plan,Start,Expires,Status,Parent,Chapter';
  const rows = (lastDay: string) => [
    `imported@example.org,Imported,annual,2025-10-01,${lastDay},active,,north`,
    'imported-family@example.org,Imported family,family,2026-01-01,2026-12-31,active,,',
    'imported-seat@example.org,Imported seat,,,,,imported-family@example.org,',
    'imported-lapsed@example.org,Imported lapsed,annual,2023-01-01,2023-12-31,expired,,',
    'imported-refused@example.org,Imported refused,platinum,2026-01-01,2026-12-31,active,,',
  ];
  yield '2026-06-02';
  await take('name=members.csv&dryRun=true', header, ...rows('2026-09-30'));
  await take('name=members.csv', header, ...rows('2026-09-30'));
  await take('name=unclear.csv&plan=annual', 'Email,Expires', 'unclear@example.org,03/04/2027');
  yield '2026-06-03';
  await take('name=corrected.csv', header, ...rows('2026-10-31'));
  await club.buy('imported@example.org', 'annual', { chapter: 'north' });
  for (const layout of ['civicrm', 'club', 'ghost', 'paid-memberships-pro', 'wild-apricot']) {
    const file = readFileSync(`test/files/samples/${layout}.csv`, 'utf8');
    await take(`name=${layout}.csv&dryRun=true&plan=annual&lastDay=2026-12-31`, file);
  }
  for (const kind of ['members', 'terms']) {
    const file = await club.get(`exports/${kind}.csv?member=family@example.org`);
    await take(`name=exported-${kind}.csv&dryRun=true`, file);
  }
}
