// The promises, held against the database, the mail fake and Temporal. Each breach is one line.
import { WorkflowNotFoundError } from '@temporalio/client';
import { workflowIdOf } from '../../domain/timeline/schedule.js';
import { eventually } from '../support/eventually.js';
import type { Cluster } from './cluster.js';
import type { Person } from './crowd.js';

/** Waits until nothing is due or about to be. What never gets done is for `breachesOf` to name. */
export async function settle(cluster: Cluster, patienceMs: number) {
  await eventually(
    async () => expect(await unfinished(cluster)).toEqual([]),
    patienceMs,
    1000,
  ).catch(() => {});
}

async function unfinished({ db }: Cluster) {
  const soon = { lt: new Date(Date.now() + 60_000) };
  const [events, posts, messages, terms, lines, announcements] = await db.$transaction(
    [
      db.stripeEvent.findMany({ where: { state: { in: ['received', 'attention'] } } }),
      db.outbox.findMany(),
      db.message.findMany({ where: { state: 'scheduled', dueAt: soon } }),
      db.term.findMany({
        where: { recordedState: { in: ['active', 'expiring'] }, cutoffAt: soon },
      }),
      db.statementLine.findMany({ where: { doubt: 'unread' } }),
      db.announcement.findMany({ where: { state: { not: 'sent' } } }),
    ],
    { isolationLevel: 'RepeatableRead', timeout: 30_000, maxWait: 30_000 },
  );
  return [
    ...events.map(({ id, state, code }) => `unfinished: event ${id} is ${state} (${code})`),
    ...posts.map(({ topic, subjectId }) => `unfinished: outbox ${topic} ${subjectId}`),
    ...messages.map(
      ({ id, template, lastError }) => `unfinished: ${template} ${id} (${lastError})`,
    ),
    ...announcements.map(({ id, state }) => `unfinished: announcement ${id} is ${state}`),
    ...lines.map(({ id }) => `unfinished: line ${id} is unread`),
    ...terms.map(({ id, recordedState }) => `unfinished: term ${id} is still ${recordedState}`),
  ];
}

async function ofLedger({ db }: Cluster, people: Person[]) {
  const members = await db.member.findMany({ include: { terms: true } });
  const payments = await db.payment.findMany();
  const extended = await db.auditEntry.findMany({ where: { action: 'term.extended' } });
  return people.flatMap(({ email, ...promised }) => {
    const { id, terms = [] } = members.find((member) => member.email === email) ?? {};
    const paid = payments.filter(({ memberId }) => memberId === id);
    const bought = terms.filter((term) => paid.some(({ termId }) => termId === term.id));
    const found = [
      ['payments', paid.length, promised.payments],
      ['terms', terms.length, promised.payments],
      ['terms with a payment', bought.length, promised.payments],
      [
        'extensions',
        extended.filter(({ memberId }) => memberId === id).length,
        promised.extensions,
      ],
      ['cancellations', terms.filter((term) => term.cancellation).length, promised.cancellations],
    ];
    return found
      .filter(([, has, wanted]) => has !== wanted)
      .map(([what, has, wanted]) => `${what}: ${email} has ${has}, not ${wanted}`);
  });
}

async function ofMail({ db, mail }: Cluster, people: Person[]) {
  const messages = await db.message.findMany({ include: { recipient: true } });
  const copies = new Map(messages.map(({ id }) => [id, 0]));
  const breaches = [];
  const known = new Map(messages.map(({ id, to, text }) => [`${to} ${text}`, id]));
  for (const { text, to } of mail.delivered) {
    const id = known.get(`${to} ${text}`);
    if (id) copies.set(id, copies.get(id) + 1);
    else breaches.push(`mail: ${to} got a message that is not on record`);
  }
  for (const { id, state, reason, template } of messages) {
    // Withdrawn after a try that got no answer: it may have gone, and is not tried again.
    const allowed = { sent: [1], failed: reason === 'unconfirmed' ? [0, 1] : [] }[state] ?? [0];
    if (!allowed.includes(copies.get(id)))
      breaches.push(`mail: ${template} ${id} is ${state} and arrived ${copies.get(id)} times`);
  }
  for (const { email, mail: promised } of people) {
    const got = Object.fromEntries(Object.keys(promised).map((template) => [template, 0]));
    for (const { id, template } of messages.filter(({ recipient }) => recipient.email === email))
      got[template] = (got[template] ?? 0) + copies.get(id);
    for (const [template, times] of Object.entries(got))
      if (
        template in promised
          ? times !== promised[template]
          : times > 1 && template !== 'announcement'
      )
        breaches.push(`mail: ${email} got ${template} ${times} times`);
  }
  return breaches;
}

/** Which terms are open is worked out from their dates here, and not by the product's own rule. */
export async function ofWorkflows({ db, client }: Cluster) {
  const now = new Date();
  const open = await db.term.findMany({
    where: {
      cancellation: null,
      cutoffAt: { gt: now },
      OR: [{ followed: false }, { startsAt: { gt: now } }],
    },
  });
  const waiting = await db.application.findMany({ where: { state: { startsWith: 'awaiting' } } });
  const breaches = [];
  for (const id of [
    ...open.map(({ id }) => workflowIdOf(id)),
    ...waiting.map(({ id }) => `application/${id}`),
  ]) {
    const workflow = client.workflow.getHandle(id);
    const status = await workflow.describe().then(
      (description) => description.status.name,
      (error) => (error instanceof WorkflowNotFoundError ? 'missing' : Promise.reject(error)),
    );
    if (status !== 'RUNNING') breaches.push(`workflow: ${id} is open, but ${status}`);
  }
  return breaches;
}

async function ofStatements({ db }: Cluster) {
  const lines = await db.statementLine.findMany({ include: { payments: true } });
  const joined = await db.application.count({ where: { state: 'joined' } });
  const found = {
    'applications that are joined': joined,
    transfers: lines.filter(({ text }) => text !== 'Gift').length,
    gifts: lines.filter(({ text }) => text === 'Gift').length,
    'payments from lines': lines.flatMap(({ payments }) => payments).length,
  };
  return new Set(Object.values(found)).size > 1 ? [`statements: ${JSON.stringify(found)}`] : [];
}

/** Everyone who was a member when one was written got it once. */
export function ofAnnouncements({ mail }: Cluster, promised: Map<string, string[]>) {
  return [...promised].flatMap(([subject, emails]) => {
    const got = mail.delivered.filter((each) => each.subject === subject).map(({ to }) => to);
    const wrong = [...emails, ...got].filter(
      (email) => got.filter((to) => to === email).length !== 1,
    );
    return wrong.map((email) => `announcement: ${email} did not get "${subject}" once`);
  });
}

export async function breachesOf(cluster: Cluster, people: Person[]): Promise<string[]> {
  return [
    ...(await unfinished(cluster)),
    ...(await ofLedger(cluster, people)),
    ...(await ofStatements(cluster)),
    ...(await ofMail(cluster, people)),
    ...(await ofWorkflows(cluster)),
  ];
}
