import { setTimeout } from 'node:timers/promises';
import pLimit from 'p-limit';
import { keyOf, type Question } from '../domain/groups/outcomes.js';
import { hookInputOf, recordHookFailure } from '../ledger/groups/hooks.js';
import { recordGroups } from '../ledger/groups/record-groups.js';
import { sweepBatch, type MemberSet } from '../ledger/groups/sweep-groups.js';
import type { Work } from '../ledger/records/ledger.js';
import type { Dependencies } from './dependencies.js';

export type { MemberSet };

export interface GroupActivities {
  /** `failures` counts the calls in a row in which a hook has failed. */
  settleGroups(
    memberId: string,
    failures: number,
  ): Promise<{ failed: boolean; wakeAt: string | null }>;
  sweepGroups(set: MemberSet, after: number): Promise<number | null>;
}

const HOOK_TIMEOUT_MS = 10_000;
// Access has ended already, so the record does not wait for ever.
const REVOKE_ATTEMPTS = 5;

export function groupActivities({ ledger, log, hooks = {} }: Dependencies): GroupActivities {
  // Many members' hooks are asked at once, and would take every connection from the payments.
  const inTurn = pLimit(4);
  const write = <Result>(work: Work<Result>): Promise<Result> =>
    inTurn(() => ledger.write('workflow', work));

  /** No lock is held while someone else's code runs. */
  async function ask(memberId: string, question: Question): Promise<boolean> {
    const hook = hooks[question.hook];
    if (!hook)
      throw new Error(
        `This worker has no ${question.hook}. Give every worker the same TENURE_HOOKS.`,
      );
    const input = await inTurn(async () => hookInputOf(await ledger.read(), memberId, question));
    const answered = new AbortController();
    const late = async (): Promise<never> => {
      await setTimeout(HOOK_TIMEOUT_MS, null, { signal: answered.signal });
      throw new Error(`No answer in ${HOOK_TIMEOUT_MS / 1000} seconds`);
    };
    try {
      return (await Promise.race([hook(input), late()])) !== false;
    } finally {
      answered.abort();
    }
  }

  return {
    async settleGroups(memberId, failures) {
      const answers: Record<string, boolean> = {};
      const failed = new Set<string>();
      for (;;) {
        const [left] = await write((change) => recordGroups(change, [memberId], answers));
        const question = left?.questions.find((each) => !failed.has(keyOf(each)));
        if (!question)
          return { failed: failed.size > 0, wakeAt: left?.wakeAt?.toISOString() ?? null };
        try {
          answers[keyOf(question)] = await ask(memberId, question);
        } catch (thrown) {
          log.warn({ memberId, termId: question.term, hook: question.hook }, 'A hook failed');
          const error = (thrown instanceof Error ? thrown.message : String(thrown))
            .replace(/[\0\p{Surrogate}]/gu, '')
            .slice(0, 500);
          if (failures === 0)
            await write((change) => recordHookFailure(change, memberId, { question, error }));
          if (question.hook === 'beforeRevoke' && failures + 1 >= REVOKE_ATTEMPTS)
            answers[keyOf(question)] = true;
          else failed.add(keyOf(question));
        }
      }
    },

    sweepGroups: (set, after) =>
      ledger.write('workflow', (change) => sweepBatch(change, set, after)),
  };
}
