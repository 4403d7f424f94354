import { SCOPES } from '../../domain/callers/permissions.js';
import { openClub } from '../support/club.js';
import { annual, configWith, plan } from '../support/plans.js';
import { startResend } from '../support/resend-fake.js';
import { signedIn } from '../support/visitor.js';
import { addresses, openMailWorker } from './mail-worker.js';

const LETTER = { subject: 'News for {{ recipient.name }}', text: 'Hello {{ recipient.name }}' };
const CONFIG = configWith([annual, plan('junior')], {
  groups: [{ code: 'crew', name: 'Crew' }],
  grants: [{ plan: 'junior', group: 'crew' }],
});

async function open(settings = {}) {
  const resend = await startResend();
  const club = await openMailWorker(resend.mailer(settings), CONFIG);
  return Object.assign(club, {
    resend,
    got: () => resend.delivered.map(({ to }) => to.split('@')[0]),
    write: (more = {}) => club.post('announcements', { ...LETTER, audience: {}, ...more }),
    sendSome: ({ id }) => club.attempt('sendAnnouncement', id),
    many: (count: number) =>
      club.database.prisma.member.createMany({
        data: addresses(count).map((email) => ({ email, createdAt: new Date() })),
      }),
  });
}

test('each address of a list gets one copy, and the count says so beforehand', async () => {
  const club = await open();
  const joins = async (name: string, chapter: string, ...days: string[]) => {
    const email = await club.member(name);
    for (const paidAt of days) await club.buy(email, 'annual', { paidAt, chapter });
    return email;
  };
  const due = await joins('Due', 'north', '2054-04-01');
  await joins('Renewed', 'north', '2054-04-01', '2055-02-20');
  await joins('Rolled', 'south', '2054-01-15', '2055-01-10');
  await joins('Grace', 'south', '2054-02-01');
  await joins('Joined', 'south', '2055-02-01');
  await joins('Ancient', 'north', '2050-01-01');
  await club.post(`members/${await joins('Left', 'north', '2054-04-01')}/leave`, {
    reason: 'resigned',
  });
  await club.patch(`members/${await joins('Quiet', 'north', '2054-04-01')}`, {
    announcements: false,
  });
  await club.patch(`members/${await joins('Unreminded', 'north', '2054-04-01')}`, {
    mailStop: 'opted-out',
  });
  const parent = await club.member('Parent');
  for (const contact of [parent, parent, due])
    await club.buy((await club.post('members', { name: 'Child', contact })).id, 'junior', {
      chapter: 'south',
    });

  const reach = async (audience, by = club) => {
    const { recipients, id } = await by.post('announcements?dryRun=true', { ...LETTER, audience });
    expect(id).toBeNull();
    club.resend.delivered.length = 0;
    const announcement = await by.post('announcements', { ...LETTER, audience });
    expect(await club.sendSome(announcement)).toEqual({
      state: 'sent',
      recipients,
      sent: recipients,
      next: null,
    });
    return club.got().sort().join(' ');
  };
  expect(await reach({ standing: 'active' })).toBe('due joined parent renewed rolled unreminded');
  expect(await reach({ renewed: false, plan: 'annual' })).toBe('due grace joined unreminded');
  expect(await reach({ renewed: false, endsBy: '2055-03-31' })).toBe('due grace unreminded');
  expect(await reach({ renewed: true })).toBe('renewed rolled');
  expect(await reach({ group: 'crew' })).toBe('due parent');
  expect(await reach({ standing: 'lapsed', chapter: 'north', search: 'anc' })).toBe('ancient');

  const staffWith = async (email: string, rights) => {
    await club.post('staff', { email, ...rights });
    return club.as((await club.post(`staff/${email}/tokens`)).token);
  };
  const north = await staffWith('north@example.org', { role: 'staff', chapters: ['north'] });
  await club.member('Newcomer');
  expect(await reach({}, north)).toBe('ancient due renewed unreminded');
  const inNorth = await signedIn(club, 'staff', 'north@example.org');
  expect((await inNorth.get('/admin/announcements')).html).toContain('Members: in North');
  const [{ id }] = await club.list('announcements');
  expect(await north.list('announcements')).toHaveLength(1);
  expect((await north.call('POST', `announcements/${id}/cancel`)).status).toBe(403);
  expect(
    (await north.call('POST', 'announcements', { ...LETTER, audience: { chapter: 'south' } }))
      .status,
  ).toBe(403);
  const key = club.as(
    (
      await club.post('keys', {
        name: 'Old',
        scopes: SCOPES.filter((each) => each !== 'announcements:write'),
      })
    ).key,
  );
  expect(await key.refusal('POST', 'announcements', { ...LETTER, audience: {} })).toBe(
    '403 scope_required',
  );
  expect((await key.post('staff', { email: 'new@example.org', role: 'staff' })).role).toBe('staff');
  for (const [more, why] of [
    [{ audience: { plan: 'anual' } }, '404 plan_not_found'],
    [{ text: '{{ term.lastDay }}' }, '400 invalid_request text'],
    [{ text: '{{ links.optOut }}' }, '400 invalid_request text'],
    [{ audience: { endsBy: '2055-03-31' } }, '422 field_required renewed'],
    [{ subject: '{{ recipient.nmae }}' }, '400 invalid_request subject'],
    [{ sendAt: '2054-03-01' }, '422 send_in_past sendAt'],
  ] as const)
    expect(await club.refusal('POST', 'announcements', { ...LETTER, audience: {}, ...more })).toBe(
      why,
    );
});

test("it has links and emphasis, a member's words stay text, and its opt-out is not that of reminders", async () => {
  const club = await open();
  const name = '**Eve** <b> [x](https://evil.example) https://evil.example';
  await club.post('members', { name, email: 'eve@example.org' });
  const text =
    'Dear {{ recipient.name }},\n\n*Row* **now**: https://example.org/a_b_c and [the rota](https://example.org/r?n={{ recipient.number }}).\n<script>[no](javascript:alert(1))\n\n{{ links.account }}';
  await club.sendSome(await club.write({ text }));
  const [mail] = club.resend.delivered;
  const link = mail.headers['List-Unsubscribe'].slice(1, -1);
  expect(mail.html).toContain('<em>Row</em> <strong>now</strong>');
  expect([...mail.html.matchAll(/href="([^"]+)"/g)].map(([, href]) => href)).toEqual([
    'https://example.org/a_b_c',
    'https://example.org/r?n=1',
    `${club.url}/account`,
    link,
  ]);
  expect(mail.html).toContain(
    'Dear **Eve** &lt;b&gt; [x](https://evil.example) https://evil.example,',
  );
  expect(mail.html).not.toContain('<script');
  expect(mail.text).toContain('the rota: https://example.org/r?n=1.');
  expect(mail.text).toContain(link);

  const reader = club.as(
    (await club.post('keys', { name: 'Reader', scopes: ['messages:read'] })).key,
  );
  expect(JSON.stringify(await reader.list('messages'))).not.toContain(link.split('/').at(-1));
  expect((await fetch(link)).status).toBe(200);
  expect((await club.get('members/eve@example.org')).announcements).toBe(true);
  await fetch(link, {
    method: 'POST',
    body: new URLSearchParams({ 'List-Unsubscribe': 'One-Click' }),
  });
  expect(await club.get('members/eve@example.org')).toMatchObject({
    announcements: false,
    mailStop: null,
  });
  expect((await club.write()).recipients).toBe(0);
  await (
    await signedIn(club, 'member', 'eve@example.org')
  ).post('/account/announcements', { on: 'yes' });
  expect((await club.write()).recipients).toBe(1);

  await club.patch('members/eve@example.org', { name: '𠮷田', joinedOn: '2050-05-01' });
  await club.sendSome(
    await club.write({
      subject: '{{ recipient.name | first }}Since {{ recipient.joinedOn }}',
      text: '[Renew]({{ links.account }}) or https://example.org/?for={{ recipient.email }}',
    }),
  );
  expect(club.resend.delivered[1]).toMatchObject({
    subject: 'Since 1 May 2050',
    text: expect.stringContaining(`Renew: ${club.url}/account`),
    html: expect.stringContaining(
      '?for=eve@example.org">https://example.org/?for=eve@example.org<',
    ),
  });
});

test('it goes a hundred at a time, once through a lost answer, and lets other mail pass', async () => {
  const club = await open({ perSecond: 2 });
  await club.many(450);
  const announcement = await club.write();
  club.resend.failNext('lose-reply');
  expect(await club.sendSome(announcement)).toMatchObject({
    state: 'sending',
    next: { label: 'try again' },
  });

  await club.restart();
  await club.buy(await club.member('Ada'));
  const sending = club.sendSome(announcement);
  await club.sendDue();
  expect(await sending).toMatchObject({ state: 'sent', sent: 450 });
  expect(club.got().sort()).toEqual(
    [...addresses(450).map((each) => each.split('@')[0]), 'ada'].sort(),
  );
  expect(club.got().indexOf('ada')).toBeLessThan(450);
  expect(new Set(club.resend.delivered.map(({ key }) => key)).size).toBe(6);
});

test("it keeps to the daily limit, leaves room for tomorrow's reminders, and can be stopped", async () => {
  const club = await open({ dailyLimit: 20 });
  await club.withRemindersDue('due@example.org', 'also@example.org');
  await club.many(30);
  const announcement = await club.write();
  expect(await club.sendSome(announcement)).toMatchObject({ state: 'sending', sent: 14 });
  await club.sendDue();
  expect(await club.states('renew-soon')).toEqual(['sent', 'sent']);

  expect(await club.post(`announcements/${announcement.id}/cancel`)).toMatchObject({
    state: 'cancelled',
    sent: 14,
    recipients: 32,
  });
  club.on('2056-02-05');
  expect(await club.sendSome(announcement)).toMatchObject({ state: 'cancelled', sent: 14 });
  expect(club.got()).toHaveLength(16);
});

test('one that takes days leaves out whoever has renewed, left or been erased meanwhile', async () => {
  const club = await open({ dailyLimit: 1 });
  const terms = [];
  for (const name of ['First', 'Renews', 'Resigns', 'Erased', 'Twin', 'Stays'])
    terms.push(await club.buy(await club.member(name)));
  const child = await club.post('members', { name: 'Child', contact: await club.member('Parent') });
  await club.buy(child.id, 'junior');
  const announcement = await club.write({ audience: { renewed: false } });
  expect(await club.sendSome(announcement)).toMatchObject({ recipients: 7, sent: 1 });

  await club.post(`terms/${terms[1].id}/renew`);
  await club.post('members/resigns@example.org/leave', { reason: 'resigned' });
  await club.post('members/erased@example.org/erase', {});
  const twin = await club.get('members/twin@example.org');
  await club.post('members/first@example.org/merge', { duplicate: 'twin@example.org' });
  club.on('2055-03-03');
  await club.restart(club.resend.mailer());
  expect(await club.sendSome(announcement)).toMatchObject({ state: 'sent', sent: 3 });
  expect(club.got().sort()).toEqual(['first', 'parent', 'stays']);
  expect((await club.write({ audience: { members: [twin.id] } })).recipients).toBe(1);
});

test('the console sends only what has been previewed', async () => {
  const club = await open();
  await club.buy(await club.member('Ada'));
  await club.post('staff', { email: 'owner@example.org', role: 'owner' });
  const owner = await signedIn(club, 'staff', 'owner@example.org');
  expect((await owner.get('/admin/members?renewed=false&endsBy=2056-12-31')).html).toMatch(
    /class="ticks"[^]*"renewed" value="false"[^]*"endsBy" value="2056-12-31"[^]*Ada[^]*announcements\/new/,
  );
  const form = { ...LETTER, standing: 'active' };
  const { html } = await owner.post('/admin/announcements/new', { ...form, then: 'test' });
  expect(html).toMatch(/1 address gets it now[^]*News for Ada[^]*<p>Hello Ada<\/p>/);
  const previewed = /name="previewed" value="([^"]+)"/.exec(html)[1];
  expect(
    (
      await owner.post('/admin/announcements/new', {
        ...form,
        standing: '',
        previewed,
        then: 'send',
      })
    ).html,
  ).toContain('has not been sent');
  expect(await club.list('announcements')).toEqual([]);
  const send = async (_once: string) =>
    (await owner.post('/admin/announcements/new', { ...form, previewed, then: 'send', _once })).to;
  // A double click, and then the back button and a new preview.
  const shown = [...(await Promise.all([send('a'), send('a')])), await send('b')];
  const written = (await club.list('announcements')).map(({ id }) => `/admin/announcements/${id}`);
  expect(shown).toEqual([...written, ...written, ...written]);
  await club.sendDue({ key: 'test' });
  expect(club.resend.delivered).toMatchObject([
    { to: 'owner@example.org', subject: 'Test: News for Ada' },
  ]);
  await club.post('members/ada@example.org/erase', {});
  expect(JSON.stringify(await club.list('messages'))).not.toContain('Ada');
});

test('its workflow sleeps until its day, and writes to those who have not renewed by then', async () => {
  const club = await openClub();
  await club.on('2054-04-01');
  const [ada, ben] = [await club.member('Ada'), await club.member('Ben')];
  for (const member of [ada, ben]) await club.buy(member);
  await club.on('2055-02-01');
  const write = () =>
    club.post('announcements', { ...LETTER, audience: { renewed: false }, sendAt: '2055-03-01' });
  const [kept, stopped] = [await write(), await write()];
  expect(kept).toMatchObject({
    state: 'scheduled',
    recipients: 2,
    workflowId: `announcement/${kept.id}`,
  });
  await club.on('2055-02-20');
  await club.buy(ben);
  await club.post(`announcements/${stopped.id}/cancel`);
  await club.on('2055-03-02');

  const copies = await club.list('messages?template=announcement');
  expect(copies.map(({ to, sentAt }) => `${to} ${sentAt.slice(0, 16)}`)).toEqual([
    `${ada} 2055-02-28T22:00`,
  ]);
  expect(await club.get(`announcements/${kept.id}`)).toMatchObject({
    state: 'sent',
    recipients: 1,
    sent: 1,
  });
  await club.post('staff', { email: 'owner@example.org', role: 'owner' });
  const owner = await signedIn(club, 'staff', 'owner@example.org');
  expect((await owner.get(`/admin/announcements/${kept.id}`)).html).toContain('Mail is not set up');
  for (const each of [kept, stopped]) expect(await club.workflowStatus(each)).toBe('COMPLETED');
  expect(await club.refusal('POST', `announcements/${kept.id}/cancel`)).toBe(
    '409 announcement_sent',
  );
});
