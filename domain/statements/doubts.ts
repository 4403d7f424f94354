// Why a line waits for staff, and what points to a member.

export const LINE_STATES = ['matched', 'suggested', 'unmatched', 'ignored'] as const;
export type LineState = (typeof LINE_STATES)[number];

export const DOUBTS = {
  unread: 'It is still being matched.',
  'no-reference': 'It has no payment reference.',
  'unknown-reference': "Its reference is no member's.",
  'several-references': 'It has more than one reference.',
  'other-currency': "It is not in the club's currency.",
  'other-amount': 'The amount is not what is owed.',
  'nothing-due': 'Nothing was due on that day.',
  'not-approved': 'Their application has not been approved.',
  lapsed: 'Their application had lapsed by that day.',
  'entered-by-hand': 'A payment like it has been entered by hand.',
  'member-left': 'The member has left.',
  'taken-back': 'The bank has since taken this money back.',
  returned: 'The bank marks it as the return of money that went out.',
  'in-future': 'Its day has not yet come. Day and month may have been swapped.',
  voided: 'Its payment was voided, but the bank has the money.',
  undone: 'Staff took back what was decided for it.',
};
export type Doubt = keyof typeof DOUBTS;

export const CLUES = {
  reference: 'It has their reference',
  chosen: 'Staff chose them',
  voided: 'It had been recorded for them',
  payer: 'This payer has paid for them before',
  number: 'It has something like their reference',
  name: 'It has their name',
  initial: 'It has their family name and initial',
  'family-name': 'It has their family name',
};
export type Clue = keyof typeof CLUES;

export interface Likely {
  memberId: string;
  clue: Clue;
}

export const MOST_LIKELY = 3;

/** Each member once, by their best clue. */
export function likeliest(all: Likely[]): Likely[] {
  const rank = ({ clue }: Likely): number => Object.keys(CLUES).indexOf(clue);
  return all
    .toSorted((a, b) => rank(a) - rank(b))
    .filter(
      (each, at, sorted) => at === sorted.findIndex(({ memberId }) => memberId === each.memberId),
    )
    .slice(0, MOST_LIKELY);
}
