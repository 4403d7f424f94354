import { openOffice } from '../support/office.js';

test('/metrics needs a key with its scope, and reports what is late and what failed', async () => {
  const office = await openOffice();
  const { prisma } = office.database;
  const term = await office.buy(await office.member('Ada'));
  await office.deliver({ id: 'evt_1', type: 'invoice.paid' });
  const after = (seconds: number) => new Date(Date.parse(term.endsAt) + seconds * 1000);
  const update = (template: string, data) =>
    prisma.message.updateMany({ where: { template }, data });
  await prisma.stripeEvent.updateMany({ data: { receivedAt: after(70) } });
  await prisma.outbox.updateMany({ data: { createdAt: after(80) } });
  await update('welcome', { state: 'failed', reason: 'rejected' });
  await update('renew-soon', { state: 'sent', dueAt: after(0), finishedAt: after(2) });
  await update('renew-now', { dueAt: after(10), lastError: 'internal_server_error' });
  office.on(after(100).toISOString());

  const keyFor = async (scope) =>
    office.as((await office.post('keys', { name: scope, scopes: [scope] })).key);
  expect(await office.as(null).refusal('GET', '/metrics')).toBe('401 key_required');
  expect(await (await keyFor('access:read')).refusal('GET', '/metrics')).toBe('403 scope_required');
  const { body, headers } = await (await keyFor('metrics:read')).call('GET', '/metrics');

  expect(headers.get('content-type')).toMatch(/^text\/plain.*version=0\.0\.4/);
  expect(body.split('\n')).toEqual(
    expect.arrayContaining([
      'tenure_inbox_events 1',
      'tenure_inbox_age_seconds 30',
      'tenure_outbox_age_seconds 20',
      'tenure_timers_overdue{kind="term"} 1',
      'tenure_timer_lateness_seconds{kind="term"} 100',
      'tenure_timer_lateness_seconds{kind="message"} 90',
      'tenure_reminder_lateness_seconds{quantile="0.99"} 2',
      'tenure_mail_retrying 1',
      'tenure_mail_failed{reason="rejected"} 1',
      'tenure_mail_failed{reason="unconfirmed"} 0',
    ]),
  );
});
