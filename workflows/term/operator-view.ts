import { setCurrentDetails, upsertSearchAttributes } from '@temporalio/workflow';
import type { TermSchedule, Step } from '../../domain/timeline/schedule.js';
import { ATTRIBUTES } from './attributes.js';

// Search stores keep instants as nanoseconds, which run out in 2262.
const LAST_SEARCHABLE = '2262';

/** What an operator sees of a term in the Temporal UI. */
export class OperatorView {
  private shown = '';

  show({ member, plan, chapter, state, endsAt, revision }: TermSchedule): void {
    const facts = JSON.stringify([member, plan, chapter, state, endsAt, revision]);
    // Each update is a billable action.
    if (facts === this.shown) return;
    this.shown = facts;
    upsertSearchAttributes([
      { key: ATTRIBUTES.member, value: member },
      { key: ATTRIBUTES.plan, value: plan },
      { key: ATTRIBUTES.chapter, value: chapter },
      { key: ATTRIBUTES.state, value: state },
      { key: ATTRIBUTES.end, value: endsAt && endsAt < LAST_SEARCHABLE ? new Date(endsAt) : null },
      { key: ATTRIBUTES.revision, value: revision },
    ]);
  }

  waitFor(step: Step | undefined, { plan, state, endless }: TermSchedule): void {
    const idle = endless
      ? 'It lasts for life, so it waits only for changes.'
      : 'Waiting for its last mail to go out.';
    const waiting =
      step && `Waiting until ${step.at.slice(0, 19).replace('T', ' ')} UTC for **${step.label}**.`;
    setCurrentDetails(`This \`${plan}\` term is **${state}**. ${waiting ?? idle}`);
  }

  close({ plan, state }: TermSchedule): void {
    setCurrentDetails(`This \`${plan}\` term is **${state}** and has nothing left to do.`);
  }
}
