import { OBSTACLES } from '../terms/obstacles.js';

/** Why staff should look at a payment. */
export const FLAGS = {
  ...OBSTACLES,
  several_plans: 'It paid for several plans at once. Only the first became a term.',
  quantity_unused: 'It paid for more than one, but the plan has no seats that follow the quantity.',
  upgrade_not_applied: 'The term had changed since this upgrade was priced, so it was not applied.',
  credit_already_spent: 'It relies on credit that another purchase had spent.',
  priced_for_other_days:
    'A correction has moved its term since a change of plan was priced on it. Undo that change and make it again.',
  member_left: 'It is for someone who has left. Refund it, or undo their leaving.',
  second_membership:
    'It named no chapter, and so started a second membership beside one that is running. Move it to that chapter if it was a renewal.',
  other_name:
    'The renewal was not yet due, and came under another name. It may be from a partner who shares the email.',
  overlaps_paid_time:
    'The subscription charged while time that was paid for or given was still running. Consider a refund or an extension.',
  other_track:
    'Its subscription was switched in Stripe to a plan of another track, and still renews the old membership. Cancel it, and have the member subscribe to the new plan.',
  taken_back:
    'A bank statement shows this money going out again. Void the payment if the bank took it back, or record the refund.',
  subscription_running: 'A subscription also renews this membership.',
  partial_refund: 'Part of it was refunded. The term is unchanged.',
  credit_note:
    'Stripe has a credit note for its invoice. The term is unchanged: cancel it if the membership is to end.',
  refund_failed: 'A refund failed, so the money is still here.',
  dispute_open: 'The payer disputes it. Answer in the Stripe Dashboard.',
  dispute_inquiry: "The payer's bank is asking about it. Answer in the Stripe Dashboard.",
};

export type Flag = keyof typeof FLAGS;
