// An application's states, and what happens in each when nobody acts.
import { addToInstant, daysDuration } from '../calendar.js';

export const OPEN_STATES = ['unconfirmed', 'awaiting-approval', 'awaiting-payment'] as const;
export const APPLICATION_STATES = [
  ...OPEN_STATES,
  'joined',
  'declined',
  'withdrawn',
  'lapsed',
] as const;
export type ApplicationState = (typeof APPLICATION_STATES)[number];

export const MOST_IN_FAMILY = 12;
export const DAYS_TO_CONFIRM = 7;

interface Waiting {
  state: ApplicationState;
  since: Date;
}

export interface ApplicationStep {
  at: Date;
  does: 'erase' | 'remind-staff' | 'remind-applicant' | 'lapse';
  label: string;
}

const STEPS: Partial<Record<ApplicationState, [number, ApplicationStep['does'], string][]>> = {
  unconfirmed: [[DAYS_TO_CONFIRM, 'erase', 'erase it, as its link was never opened']],
  'awaiting-approval': [[7, 'remind-staff', 'remind the staff']],
  'awaiting-payment': [
    [7, 'remind-applicant', 'first reminder to pay'],
    [21, 'remind-applicant', 'second reminder to pay'],
    [30, 'lapse', 'it lapses unpaid'],
  ],
};

export function stepsOfApplication({ state, since }: Waiting, zone: string): ApplicationStep[] {
  return (STEPS[state] ?? []).map(([days, does, label]) => ({
    at: addToInstant(since, daysDuration(days), zone),
    does,
    label,
  }));
}

export function isUnderWay({ state }: Pick<Waiting, 'state'>): boolean {
  return OPEN_STATES.some((open) => open === state);
}

/** A statement or a bank debit can bring, weeks later, money that was paid in time. */
export function takesPayment({ state, since }: Waiting, paidAt: Date): boolean {
  return (
    state === 'awaiting-payment' ||
    (state === 'lapsed' && paidAt < addToInstant(since, 'P60D', 'UTC'))
  );
}

/** All that an application's workflow knows of it. */
export interface ApplicationSchedule {
  state: ApplicationState | 'erased';
  member: string | null;
  plan: string | null;
  next: { at: string; label: string } | null;
}
