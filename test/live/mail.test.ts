import { randomBytes } from 'node:crypto';
import { Webhook } from 'standardwebhooks';
import { eventually } from '../support/eventually.js';
import { openLive } from '../support/live.js';
import { annual, configWith, plan } from '../support/plans.js';
import { startResend } from '../support/resend-fake.js';

const REPORT_SECRET = `whsec_${randomBytes(24).toString('base64')}`;
const PER_SECOND = 5;
const remind = (template, anchor, offset) => ({ template, anchor, offset });
const CONFIG = configWith([
  annual,
  plan('brief', {
    term: { kind: 'rolling', length: 'PT6S' },
    grace: 'PT2S',
    reminders: [remind('renew-now', 'end', '-PT4S')],
  }),
  plan('prompt', {
    term: { kind: 'rolling', length: 'PT1H' },
    reminders: [remind('renew-soon', 'start', 'PT1S'), remind('renew-now', 'end', '-PT1M')],
  }),
]);

let live, resend;
beforeAll(async () => {
  resend = await startResend();
  live = await openLive(CONFIG, {
    mailer: resend.mailer({ perSecond: PER_SECOND, timeoutMs: 1500 }),
    resendWebhookSecret: REPORT_SECRET,
  });
});
afterEach(() => resend.failNext());

const mailTo = (email) => resend.delivered.filter(({ to }) => to === email);
const triesFor = (email) => resend.requests.filter(({ to }) => to === email);
const mailIs = (email, expected) =>
  eventually(async () =>
    expect((await live.mail(email)).slice(0, expected.length)).toEqual(expected),
  );
const only = (email, ...faults) =>
  (resend.fault = ({ to }) => (to === email ? faults.shift() : undefined));

test('a message survives a rate limit, a lost reply and a hang, and arrives once, as HTML and text', async () => {
  const ada = await live.member('Ada');
  only(ada, { status: 429, name: 'rate_limit_exceeded', retryAfter: 1 }, 'lose-reply', 'hang');
  await live.buy(ada);
  await mailIs(ada, ['welcome sent']);

  expect(triesFor(ada)).toHaveLength(4);
  expect(mailTo(ada)).toMatchObject([
    {
      from: 'Club <club@example.org>',
      text: expect.stringContaining('Hello Ada,'),
      html: expect.stringContaining('<p'),
    },
  ]);
});

test('a rejected message fails for good, while a refused key or a full quota keeps it', async () => {
  const [ben, cy, di] = [
    await live.member('Ben'),
    await live.member('Cy'),
    await live.member('Di'),
  ];
  const faults = {
    [ben]: { status: 422, name: 'validation_error' },
    [cy]: { status: 403, name: 'invalid_api_key' },
    [di]: { status: 429, name: 'daily_quota_exceeded' },
  };
  resend.fault = ({ to }) => faults[to];
  // One by one, or they would share a request and its fate.
  for (const member of [ben, cy, di]) {
    await live.buy(member);
    await eventually(() => expect(triesFor(member)).not.toEqual([]));
  }
  await mailIs(ben, ['welcome failed rejected']);
  await eventually(() => expect(triesFor(cy).length).toBeGreaterThan(1));
  resend.failNext();
  await mailIs(cy, ['welcome sent']);

  expect([triesFor(ben).length, triesFor(di).length]).toEqual([1, 1]);
  expect((await live.list(`messages?member=${di}`))[0]).toMatchObject({
    state: 'scheduled',
    lastError: expect.stringContaining('daily_quota_exceeded'),
  });
});

test('a mail outage delays neither grace nor cutoff, and afterwards only what is still true goes out', async () => {
  const ed = await live.member('Ed');
  resend.fault = () => ({ status: 500, name: 'internal_server_error' });
  const term = await live.buy(ed, 'brief');
  await eventually(async () =>
    expect(await live.list(`audit?term=${term.id}&action=term.expired`)).toHaveLength(1),
  );
  resend.failNext();

  await mailIs(ed, [
    // A 500 does not say that it was not sent.
    'welcome failed unconfirmed',
    expect.stringMatching(/^renew-now (failed unconfirmed|suppressed)/),
    'expired sent',
  ]);
  expect(mailTo(ed)).toHaveLength(1);
});

test('a reminder that may have gone, and is then overtaken by a renewal, is not called suppressed', async () => {
  const flo = await live.member('Flo');
  resend.fault = ({ to, subject }) =>
    to === flo && subject.includes('renewing') && !subject.includes('Thank')
      ? 'lose-reply'
      : undefined;
  await live.buy(flo, 'prompt');
  await eventually(() => expect(mailTo(flo)).toHaveLength(2));
  await live.buy(flo, 'prompt');
  await eventually(async () =>
    expect(await live.mail(flo)).toContain('renew-soon failed unconfirmed'),
  );
});

test("terms' reminders that fall due together share requests", async () => {
  const queued = Array.from({ length: 20 }, (_, index) => `queue${index}@example.org`);
  for (const email of queued) await live.post('members', { email });
  const startsAt = new Date(Date.now() + 5000).toISOString();
  await Promise.all(
    queued.map((member) => live.post('terms', { member, plan: 'prompt', startsAt })),
  );
  // A request that is turned away holds the gate while the other workflows wake.
  resend.failNext({ status: 429, name: 'rate_limit_exceeded', retryAfter: 3 });
  const sent = () => resend.delivered.filter(({ to }) => queued.includes(to));
  await eventually(() => expect(sent()).toHaveLength(queued.length));
  expect(new Set(sent().map(({ to }) => to)).size).toBe(queued.length);
  expect(new Set(sent().map(({ key }) => key)).size).toBeLessThan(queued.length);
});

test("a reminder's link stops reminders in one click, but not when a scanner only fetches it", async () => {
  const hal = await live.member('Hal');
  await live.buy(hal, 'prompt');
  await eventually(() => expect(mailTo(hal)).toHaveLength(2));
  const [reminder, ...others] = mailTo(hal).filter(({ headers }) => headers);
  const link = reminder.headers['List-Unsubscribe'].slice(1, -1);
  expect([others, reminder.headers['List-Unsubscribe-Post']]).toEqual([
    [],
    'List-Unsubscribe=One-Click',
  ]);
  expect([reminder.text.includes(link), reminder.html.includes(link)]).toEqual([true, true]);

  expect((await fetch(link)).status).toBe(200);
  expect((await live.get(`members/${hal}`)).mailStop).toBeNull();
  expect((await fetch(`${link}x`, { method: 'POST' })).status).toBe(404);
  expect(
    (
      await fetch(link, {
        method: 'POST',
        body: new URLSearchParams({ 'List-Unsubscribe': 'One-Click' }),
      })
    ).status,
  ).toBe(200);
  await mailIs(hal, ['welcome sent', 'renew-soon sent', 'renew-now suppressed opted-out']);
});

describe("Resend's webhook", () => {
  function report(
    type,
    data,
    { id = `msg_${randomBytes(6).toString('hex')}`, secret = REPORT_SECRET } = {},
  ) {
    const [payload, now] = [JSON.stringify({ type, data }), new Date()];
    const headers = {
      'svix-id': id,
      'svix-timestamp': `${Math.floor(+now / 1000)}`,
      'svix-signature': new Webhook(secret).sign(id, now, payload),
    };
    return live.as(null).call('POST', '/webhooks/resend', payload, headers);
  }

  async function welcomed(name) {
    const email = await live.member(name);
    await live.buy(email);
    await mailIs(email, ['welcome sent']);
    return { email, data: { email_id: mailTo(email)[0].id, to: [email] } };
  }

  test('a bounce stops reminders until the address is changed', async () => {
    const { email, data } = await welcomed('Ivy');
    await report('email.bounced', { ...data, bounce: { type: 'Transient' } });
    expect((await live.get(`members/${email}`)).mailStop).toBeNull();
    await report('email.bounced', { ...data, bounce: { type: 'Permanent' } });
    await mailIs(email, ['welcome failed bounced', 'renew-soon suppressed bounced']);
    await live.patch(`members/${email}`, { email: 'ivy.new@example.org' });
    await mailIs('ivy.new@example.org', ['welcome failed bounced', 'renew-soon scheduled']);
  });

  test('a complaint stops them once, and a forged one does nothing', async () => {
    const { email, data } = await welcomed('Jo');
    expect(
      (
        await report('email.complained', data, {
          secret: `whsec_${randomBytes(24).toString('base64')}`,
        })
      ).status,
    ).toBe(400);
    await report('email.complained', data, { id: 'msg_1' });
    await mailIs(email, ['welcome sent complained', 'renew-soon suppressed complained']);
    await live.patch(`members/${email}`, { mailStop: null });
    await report('email.complained', data, { id: 'msg_1' });
    expect((await live.get(`members/${email}`)).mailStop).toBeNull();
  });
});
