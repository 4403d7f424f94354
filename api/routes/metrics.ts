// Read from the database at each scrape, so any one API process speaks for the whole installation.
import { Gauge, Registry } from 'prom-client';
import { z } from 'zod';
import { readBacklog } from '../../ledger/health/backlog.js';
import { readMailHealth } from '../../ledger/health/mail-health.js';
import type { Reading } from '../../ledger/records/ledger.js';
import { readRoute, type Route } from '../http/route.js';

export const metricsRoutes: Route[] = [
  readRoute(
    {
      method: 'get',
      path: '/metrics',
      summary: "Backlogs, lateness and mail failures, in Prometheus's text format",
      scope: 'metrics:read',
      result: z.string(),
    },
    async (reading, { response }) => {
      const registry = await measure(reading);
      const text = await registry.metrics();
      response.set('Content-Type', registry.contentType).end(text);
      return text;
    },
  ),
];

async function measure(reading: Reading): Promise<Registry> {
  const { inbox, outbox, overdueTerms, overdueMail } = await readBacklog(reading);
  const { failed, retrying, lateness } = await readMailHealth(reading);
  const attention = await reading.db.stripeEvent.count({ where: { state: 'attention' } });
  const registry = new Registry();
  const gauge = (name: string, help: string, ...labelNames: string[]): Gauge =>
    new Gauge({ name: `tenure_${name}`, help, labelNames, registers: [registry] });

  gauge('inbox_events', 'Stripe events that are not applied yet').set(inbox.count);
  gauge('inbox_age_seconds', 'The age of the oldest of them').set(inbox.oldestSeconds);
  gauge('inbox_attention_events', 'Stripe events that wait for staff').set(attention);
  gauge('outbox_rows', 'Changes that Temporal has not heard of yet').set(outbox.count);
  gauge('outbox_age_seconds', 'The age of the oldest of them').set(outbox.oldestSeconds);

  const overdue = gauge('timers_overdue', 'Steps that are over a minute late', 'kind');
  const latest = gauge('timer_lateness_seconds', 'How late the latest of them is', 'kind');
  for (const [kind, queue] of Object.entries({ term: overdueTerms, message: overdueMail })) {
    overdue.set({ kind }, queue.count);
    latest.set({ kind }, queue.oldestSeconds);
  }
  const late = gauge('reminder_lateness_seconds', 'From due to sent, in the last hour', 'quantile');
  for (const { quantile, seconds } of lateness) late.set({ quantile }, seconds);

  gauge('mail_retrying', 'Messages whose last try failed').set(retrying);
  const failures = gauge('mail_failed', 'Messages that were given up on', 'reason');
  // From zero, so that an alert on a rise sees the first failure too.
  for (const reason of ['rejected', 'template-error', 'unconfirmed', 'undelivered', 'bounced'])
    failures.set({ reason }, 0);
  for (const { reason, count } of failed) failures.set({ reason }, count);
  return registry;
}
