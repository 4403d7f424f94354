// For changes outside a term that alter its mail: its workflow is told to plan again.
import type { TermState } from '../../domain/terms/term.js';
import { Prisma } from '../../prisma/database.js';
import type { Change } from './ledger.js';
import { enqueue, PRIORITY } from './outbox.js';

const RUNNING: TermState[] = ['pending', 'active', 'expiring'];

/** A term whose workflow still has something to do. */
export const OPEN_TERM = {
  OR: [
    { recordedState: { in: RUNNING } },
    { messages: { some: { state: 'scheduled', planned: true } } },
  ],
} satisfies Prisma.TermWhereInput;

export async function rescheduleTerms(change: Change, which: Prisma.TermWhereInput): Promise<void> {
  const open = await change.db.term.findMany({
    where: { AND: [which, OPEN_TERM] },
    select: { id: true },
  });
  if (open.length === 0) return;
  // In one order, as elsewhere: a manager's terms belong to several holders.
  await change.db.$executeRaw`
    SELECT FROM member WHERE id IN (SELECT member_id FROM term WHERE id = ANY(${open.map(({ id }) => id)}::uuid[]))
    ORDER BY id FOR NO KEY UPDATE`;
  const terms = await change.db.term.updateManyAndReturn({
    where: { id: { in: open.map(({ id }) => id) } },
    data: { revision: { increment: 1 } },
    select: { id: true, revision: true },
  });
  await enqueue(
    change,
    ...terms.map(
      ({ id, revision }) =>
        ({
          topic: 'term',
          subjectId: id,
          signal: 'datesChanged',
          revision,
          priority: 'normal',
        }) as const,
    ),
  );
}

export async function rescheduleTermsOfRecipient(change: Change, memberId: string): Promise<void> {
  const managing = await change.db.manager.findMany({ where: { memberId } });
  const managed = { membershipId: { in: managing.map(({ membershipId }) => membershipId) } };
  const household = await change.db.member.findMany({
    where: { contactId: memberId },
    select: { id: true },
  });
  await rescheduleTerms(change, {
    OR: [{ memberId: { in: [memberId, ...household.map(({ id }) => id)] } }, managed],
  });
}

/**
 * One statement, however many terms; workflows hear nearest end first. A signal with no revision is
 * always heeded, so no term is written and no holder is locked.
 */
export async function rescheduleTermsOfPlans({ db }: Change, plans: string[]): Promise<void> {
  if (plans.length === 0) return;
  await db.$executeRaw`
    INSERT INTO outbox (topic, subject_id, signal, priority, deadline)
    SELECT 'term', id, 'datesChanged', ${PRIORITY.bulk}, coalesce(ends_at, '9999-01-01') FROM term
    WHERE plan_code = ANY(${plans})
      AND (recorded_state IN (${Prisma.join(RUNNING)})
           OR EXISTS (SELECT FROM message WHERE term_id = term.id AND state = 'scheduled' AND planned))`;
}
