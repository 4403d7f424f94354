import { checkBacklog } from '../../cli/doctor/backlog.js';
import { claimOutboxRows } from '../../ledger/records/outbox-claims.js';
import { eventually } from '../support/eventually.js';
import { startResend } from '../support/resend-fake.js';
import { signedIn, Visitor } from '../support/visitor.js';
import { addresses, openMailWorker } from './mail-worker.js';

async function open(settings = {}) {
  const resend = await startResend();
  const club = await openMailWorker(resend.mailer(settings));
  await club.post('staff', { email: 'owner@example.org', role: 'owner' });
  return {
    resend,
    club,
    owner: await signedIn(club, 'staff', 'owner@example.org'),
    got: () => resend.delivered.map(({ to }) => to),
  };
}

const doctor = async (club) =>
  (await checkBacklog(await club.ledger.read()))
    .filter(({ subject }) => subject === 'Mail')
    .map(({ level, fact }) => `${level} ${fact}`);

async function asksToSignIn(club, email: string) {
  const visitor = new Visitor(club.url);
  const { to } = await visitor.post('/account/sign-in', { email });
  const { html } = await visitor.get(to);
  const { id } = await club.database.prisma.signInLink.findFirst({ where: { email, hash: null } });
  return { isWarned: html.includes('held up'), tried: await club.attempt('sendSignIn', id) };
}

test('a bad key, sender or reply address keeps every message, and staff are told why', async () => {
  const { resend, club, owner, got } = await open();
  await club.buy(await club.member('Ada'));
  await club.restart(resend.mailer({ apiKey: 're_mistyped' }));
  expect(await club.sendDue()).toEqual(['again in 1']);
  expect(await doctor(club)).toEqual([expect.stringMatching(/^FAILED .*API key is invalid/)]);
  expect((await owner.get('/admin')).html).toMatch(/Mail is not going out.*refuses the key/);
  const [waiting] = await club.list('messages?template=welcome');
  expect((await owner.get(`/admin/mailbox/${waiting.id}`)).html).toContain('not going out');

  await club.restart();
  for (const [status, name, message] of [
    [422, 'validation_error', 'Invalid `from` field.'],
    [422, 'invalid_from_address', 'No'],
    [422, 'validation_error', 'Invalid `reply_to` field.'],
    [403, 'validation_error', 'The example.org domain is not verified.'],
  ] as const) {
    resend.failNext({ status, name, message });
    await club.sendDue();
    expect(await club.states('welcome')).toEqual(['scheduled']);
    expect((await owner.get('/admin')).html).toContain('refuses the sender');
  }
  await club.sendDue();
  expect(got()).toEqual(['ada@example.org']);
  expect((await owner.get('/admin')).html).not.toContain('not going out');
  expect(await resend.mailer().check()).toBeNull();
  expect((await resend.mailer({ apiKey: 're_not_active' }).check()).trouble).toBe('key');

  // With nothing left to send, no success would ever end the warning.
  const term = await club.buy(await club.member('Ben'));
  await club.restart(resend.mailer({ apiKey: 're_mistyped' }));
  await club.sendDue();
  await club.restart();
  expect((await owner.get('/admin')).html).toContain('not going out');
  await club.post(`terms/${term.id}/cancel`, { when: 'now' });
  await club.sendDue();
  await club.restart();
  expect(await doctor(club)).toEqual(['ok Nothing is overdue.']);
});

test('after a 504 or a lost answer the request is the same, whatever has changed since', async () => {
  const { resend, club, got } = await open();
  const ada = await club.member('Ada');
  await club.buy(ada);
  resend.failNext('time-out', 'lose-reply');
  await club.sendDue();
  await club.patch(`members/${ada}`, { name: 'Ada King' });
  await club.sendDue();
  const config = await club.get('config');
  await club.put('config', {
    ...config,
    organisation: { ...config.organisation, replyTo: 'new@example.org' },
  });
  await club.restart(resend.mailer({ from: 'other@example.org' }));
  await club.sendDue();
  expect(got()).toEqual([ada]);
  expect(
    await club.database.prisma.message.findFirst({ where: { template: 'welcome' } }),
  ).toMatchObject({ state: 'sent', providerId: resend.delivered[0].id });
});

test('a message that release 0.1 left in doubt is repeated under its old key', async () => {
  const { resend, club, got } = await open();
  await club.buy(await club.member('Ada'));
  resend.failNext('lose-reply');
  await club.sendDue();
  await club.database.prisma.message.updateMany({
    data: { requestKey: null, sender: null, handedAt: null },
  });
  await club.sendDue();
  expect([got(), await club.states('welcome')]).toEqual([['ada@example.org'], ['sent']]);
  expect(resend.requests[1].key).toMatch(/^[\w-]{36}\/[0-9a-f]{16}$/);
});

test('messages that wait together share a request, one bad address holds up no other, and a welcome goes first', async () => {
  const { resend, club, got } = await open({ perSecond: 5 });
  await club.withRemindersDue('a@example.org', 'bad..dots@example.org', 'b@example.org');
  await club.buy(await club.member('Gil'));
  await club.holdGate();
  await club.sendDue();
  expect(resend.requests.map(({ size }) => size)).toEqual([1, 3, 3, 3]);
  expect(got()).toEqual(['gil@example.org', 'a@example.org', 'b@example.org']);
  expect(await club.states('renew-soon')).toEqual(['sent', 'failed rejected', 'sent', 'scheduled']);
  const sent = await club.database.prisma.message.findMany({ where: { state: 'sent' } });
  expect(sent.map(({ to, providerId }) => `${to} ${providerId}`).sort()).toEqual(
    resend.delivered.map(({ to, id }) => `${to} ${id}`).sort(),
  );
});

test('a batch that is refused as a whole is sent one by one', async () => {
  const { resend, club, got } = await open();
  await club.withRemindersDue(...addresses(3));
  resend.fault = (_, all) =>
    all.some(({ to }) => to === 'm1@example.org')
      ? { status: 422, name: 'validation_error' }
      : undefined;
  await club.holdGate();
  await club.sendDue();
  expect(got().sort()).toEqual(['m0@example.org', 'm2@example.org']);
  expect(await club.states('renew-soon')).toEqual(['sent', 'failed rejected', 'sent']);
});

test('a renewal that comes while a reminder waits for its batch drops it', async () => {
  const { club, got } = await open();
  const [first] = await club.withRemindersDue(...addresses(3));
  await club.holdGate(3);
  const sending = club.sendDue();
  await eventually(async () =>
    expect(await club.database.prisma.message.count({ where: { text: { not: null } } })).toBe(3),
  );
  await club.post(`terms/${first.id}/renew`);
  await sending;
  expect(got()).toEqual(['m1@example.org', 'm2@example.org']);
  expect((await club.states('renew-soon')).slice(0, 3)).toEqual([
    'suppressed renewed',
    'sent',
    'sent',
  ]);
});

test.each([
  ['taken', 'lose-reply', addresses(4)],
  ['never taken', { status: 500, name: 'internal_server_error' }, addresses(4).slice(2)],
] as const)(
  'a batch with no answer that was %s goes once, through a crash, a renewal and an edit',
  async (_, fault, expected) => {
    const { resend, club, got } = await open();
    const [renewed, extended] = await club.withRemindersDue(...addresses(4));
    resend.failNext(fault);
    await club.holdGate();
    await club.sendDue();
    await club.restart();
    await club.post(`terms/${renewed.id}/renew`);
    await club.post(`terms/${extended.id}/extend`, { months: 2 });
    await club.sendDue({ termId: (await club.list('terms'))[3].id });
    await club.sendDue({ planned: true });
    expect(got()).toEqual(expected);
    expect((await club.states('renew-soon')).slice(0, 4)).toEqual([
      'failed unconfirmed',
      fault === 'lose-reply' ? 'sent' : 'scheduled',
      'sent',
      'sent',
    ]);
    expect(
      await club.database.prisma.message.count({
        where: { state: 'scheduled', inDoubtSince: { not: null } },
      }),
    ).toBe(0);
  },
);

test('the daily limit keeps a fifth from reminders, the pages tell the truth, and the rest goes a day later', async () => {
  const { club, got } = await open({ dailyLimit: 10 });
  await club.withRemindersDue(...addresses(11));
  expect((await club.sendDue()).filter((each) => each === 'again in 3600')).toHaveLength(3);
  expect(got()).toHaveLength(8);
  expect(await doctor(club)).toEqual([
    expect.stringMatching(/^warning Mail is held by the limit of 10/),
  ]);
  const owner = await signedIn(club, 'staff', 'owner@example.org');
  expect((await owner.get('/admin')).html).toContain('held by the limit of 10');

  await club.buy(await club.member('Ada'));
  await club.sendDue({ planned: false });
  expect(await asksToSignIn(club, 'm0@example.org')).toEqual({ isWarned: false, tried: 'done' });
  expect(await asksToSignIn(club, 'm1@example.org')).toEqual({
    isWarned: true,
    tried: 'again in 60',
  });
  expect(got()).toHaveLength(10);

  club.on('2056-02-03T02:00:00Z');
  await club.sendDue();
  expect((await club.states('renew-soon')).filter((each) => each === 'sent')).toHaveLength(11);
});

test("the provider's quota is named, and a link is tried again within its life", async () => {
  const { resend, club } = await open();
  await club.withRemindersDue('m0@example.org');
  resend.fault = () => ({ status: 429, name: 'daily_quota_exceeded' });
  expect(await club.sendDue()).toEqual(['again in 3600']);
  expect(await asksToSignIn(club, 'm0@example.org')).toEqual({
    isWarned: true,
    tried: 'again in 60',
  });
  expect(await doctor(club)).toEqual([expect.stringContaining('daily_quota_exceeded')]);
});

test('mail goes on when the clock has been set back an hour', async () => {
  const { club, got } = await open();
  await club.buy(await club.member('Ada'));
  await club.holdGate(3600);
  await club.database.pool.query(`UPDATE outbox SET available_at = now() + interval '1 hour'`);
  await club.database.pool.query(
    `UPDATE message SET due_at = due_at + interval '1 hour' WHERE NOT planned`,
  );
  const row = (await claimOutboxRows(club.ledger, 10)).find(({ topic }) => topic === 'message');
  await club.attempt('sendNotice', row.subjectId);
  expect(got()).toEqual(['ada@example.org']);
});

test('staff send a failed message again, or all that failed for one cause, and send themselves a test', async () => {
  const { resend, club, got } = await open();
  const [term] = await club.withRemindersDue('ada@example.org');
  for (const name of ['Ben', 'Cy']) await club.buy(await club.member(name));
  resend.fault = () => ({ status: 422, name: 'validation_error' });
  await club.sendDue();
  resend.failNext();
  const [reminder, welcome] = await club.list('messages?state=failed');
  await club.database.prisma.outbox.deleteMany();

  await club.patch('members/ben@example.org', { email: 'ben@example.net' });
  expect((await club.post(`messages/${welcome.id}/resend`)).state).toBe('scheduled');
  expect(await club.refusal('POST', `messages/${welcome.id}/resend`)).toBe(
    '409 message_not_failed',
  );
  const owner = await signedIn(club, 'staff', 'owner@example.org');
  const { html } = await owner.get('/admin/mailbox?state=failed');
  expect(html).toContain('Send 2 messages again');
  const cause = { reason: 'rejected', cause: /name="cause" value="([^"]+)"/.exec(html)[1] };
  await club.post('staff', { email: 'south@example.org', role: 'staff', chapters: ['south'] });
  await (await signedIn(club, 'staff', 'south@example.org')).post('/admin/mailbox/resend', cause);
  expect(await club.list('messages?state=failed')).toHaveLength(2);
  await owner.post('/admin/mailbox/resend', cause);
  const told = (await club.database.prisma.outbox.findMany()).map(({ subjectId }) => subjectId);
  expect(told).toEqual(expect.arrayContaining([term.id, welcome.id]));
  const { to: testPage } = await owner.post('/admin/mailbox/test');
  await club.sendDue();
  expect(got().sort()).toEqual([
    'ada@example.org',
    'ben@example.net',
    'cy@example.org',
    'owner@example.org',
  ]);
  expect((await club.get(`messages/${reminder.id}`)).state).toBe('sent');
  expect((await owner.get(testPage)).html).toContain('>Sent<');
  expect(await club.post('messages/resend', { reason: 'rejected' })).toEqual({ resent: 0 });

  // The provider still has the first copy's key, and would take the second for a repeat.
  await club.database.prisma.message.update({
    where: { id: reminder.id },
    data: { state: 'failed', reason: 'undelivered' },
  });
  await club.post(`messages/${reminder.id}/resend`);
  await club.sendDue();
  expect(got().filter((to) => to === 'ada@example.org')).toHaveLength(2);
});
