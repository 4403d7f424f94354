import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { mailerOf } from '../../cli/process/mailer.js';
import { readSettings } from '../../cli/process/settings.js';
import { closeLater } from '../support/cleanup.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { signedIn } from '../support/visitor.js';
import { openMailWorker } from './mail-worker.js';

const PASSWORD = 'p@ss/w:rd';
let certificate;

beforeAll(async () => {
  const cwd = await scratchFolder();
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=localhost -keyout key -out cert';
  execFileSync('openssl', request.split(' '), { cwd, stdio: 'ignore' });
  certificate = { key: readFileSync(join(cwd, 'key')), cert: readFileSync(join(cwd, 'cert')) };
});

/** A real server that wants TLS and a login. */
async function startSmtp({ secure = false } = {}) {
  const fail = (responseCode: number, message: string) =>
    Object.assign(new Error(message), { responseCode });
  const smtp = { got: [], refuses: {}, says: 'Not this one', dropsAfterData: false };
  const server = new SMTPServer({
    ...certificate,
    secure,
    disableReverseLookup: true,
    closeTimeout: 100,
    onAuth: ({ username, password }, _, done) =>
      password === PASSWORD ? done(null, { user: username }) : done(fail(535, `Not ${password}`)),
    onRcptTo: ({ address }, _, done) =>
      done(smtp.refuses[address] && fail(smtp.refuses[address], `<${address}>: ${smtp.says}`)),
    async onData(stream, session, done) {
      smtp.got.push(
        Object.assign(await simpleParser(stream), { isSecure: session.secure, user: session.user }),
      );
      if (!smtp.dropsAfterData) return done();
      for (const connection of server.connections) connection._socket.destroy();
    },
  }).on('error', () => {});
  await once(server.listen(0, '127.0.0.1'), 'listening');
  closeLater(() => new Promise((closed) => server.close(closed)));
  const mailer = ({ password = PASSWORD, query = '?tls.rejectUnauthorized=false' } = {}) =>
    mailerOf(
      readSettings({
        SMTP_URL: `smtp${secure ? 's' : ''}://club:${encodeURIComponent(password)}@127.0.0.1:${server.server.address().port}${query}`,
        ...{
          MAIL_FROM: 'Harbour Club <club@example.org>',
          MAIL_RATE: '50',
          RESEND_API_KEY: 're_unused',
        },
      }),
    );
  return Object.assign(smtp, { mailer });
}

test.each([false, true])('mail goes over TLS with a login (from the start: %s)', async (secure) => {
  const smtp = await startSmtp({ secure });
  const club = await openMailWorker(await smtp.mailer());
  await club.withRemindersDue('ada@example.org');
  await club.patch('members/ada@example.org', { name: 'Ada Müller' });
  await club.sendDue();
  const [{ id, state }] = await club.list('messages?template=renew-soon');
  expect(state).toBe('sent');
  expect(smtp.got).toMatchObject([
    {
      isSecure: true,
      user: 'club',
      messageId: `<${id}@example.org>`,
      to: { text: 'ada@example.org' },
      text: expect.stringContaining('Hello Ada Müller,'),
      html: expect.stringContaining('<a href'),
    },
  ]);
  expect(smtp.got[0].headers.get('list')).toMatchObject({
    unsubscribe: { url: expect.stringContaining('/opt-out/') },
  });
});

test('only a recipient that is refused for good fails, and a connection lost after the data is not tried again', async () => {
  const smtp = await startSmtp();
  const club = await openMailWorker(await smtp.mailer());
  for (const name of ['Gone', 'Later', 'Ada']) await club.buy(await club.member(name));
  for (const wrong of [{ password: 'hunter2' }, { query: '' }]) {
    const mailer = await smtp.mailer(wrong);
    expect((await mailer.check()).trouble).toBe('password' in wrong ? 'key' : 'outage');
    await club.restart(mailer);
    await club.sendDue();
    expect(await club.states('welcome')).toEqual(Array(3).fill('scheduled'));
    expect(JSON.stringify(await club.list('messages'))).not.toContain('hunter2');
  }

  await club.restart();
  smtp.refuses = { 'gone@example.org': 550, 'later@example.org': 451 };
  await club.sendDue();
  expect(await club.states('welcome')).toEqual(['failed rejected', 'scheduled', 'sent']);

  Object.assign(smtp, { refuses: {}, dropsAfterData: true });
  await club.sendDue();
  await club.sendDue();
  expect(await club.states('welcome')).toEqual(['failed rejected', 'failed unconfirmed', 'sent']);
  expect(smtp.got.map(({ to }) => to.text)).toEqual(['ada@example.org', 'later@example.org']);
});

test('an announcement passes mailboxes that say later, gives them up in the end, and one cause is sent again at once', async () => {
  const smtp = await startSmtp();
  const club = await openMailWorker(await smtp.mailer());
  const all = ['later@example.org', 'a@townsendassociates.example', 'sendas@example.org'];
  for (const email of all) await club.post('members', { email });
  const { id } = await club.post('announcements', { subject: 'AGM', text: 'Come', audience: {} });
  const turn = () => club.attempt('sendAnnouncement', id);
  smtp.refuses = Object.fromEntries(all.map((each) => [each, 550]));
  for (smtp.says of ['SMTP AUTH is required', 'Email address is not verified']) {
    await turn();
    expect(await club.states('announcement')).toEqual(Array(3).fill('scheduled'));
  }
  smtp.says = 'Blocked';
  smtp.refuses[all[0]] = 450;
  await turn();
  smtp.refuses[all[0]] = undefined;
  expect(await turn()).toMatchObject({ state: 'sending', sent: 0, next: { label: 'try again' } });
  smtp.refuses[all[0]] = 450;
  club.on('2055-03-07');
  expect((await turn()).state).toBe('sent');
  expect(await club.states('announcement')).toEqual([
    'failed undelivered',
    'failed rejected',
    'failed rejected',
  ]);

  smtp.refuses = {};
  await club.post('staff', { email: 'owner@example.org', role: 'owner' });
  const owner = await signedIn(club, 'staff', 'owner@example.org');
  const { html } = await owner.get('/admin/mailbox?state=failed');
  const cause = /name="cause" value="([^"]+)"/.exec(html)[1];
  await owner.post('/admin/mailbox/resend', { reason: 'rejected', cause });
  expect(await turn()).toMatchObject({ state: 'sent', sent: 2 });
});

test('MAIL_DAILY_LIMIT holds for Resend and for SMTP', async () => {
  const common = { MAIL_FROM: 'club@example.org', MAIL_DAILY_LIMIT: '100' };
  for (const way of [{ RESEND_API_KEY: 're_unused' }, { SMTP_URL: 'smtps://club:pw@127.0.0.1' }])
    expect((await mailerOf(readSettings({ ...common, ...way }))).dailyLimit).toBe(100);
});

test.each([
  'mail.example.org',
  'https://mail.example.org',
  'smtp://club:a#b@mail.example.org',
  'smtp://club:100%@mail.example.org',
])('SMTP_URL=%s is refused, and not repeated', (SMTP_URL) =>
  expect(() => readSettings({ SMTP_URL, MAIL_FROM: 'a@example.org' })).toThrow(
    /^SMTP_URL must be like smtps:\/\/user/,
  ),
);
