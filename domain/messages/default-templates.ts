import type { Template } from '../config/config.js';

const GREETING = "Hello {{ recipient.name | default: 'there' }},";
const RENEW = 'You can renew here:\n\n{{ links.renew }}';

const AMOUNT =
  "{{ charge.amount | default: 'the usual amount' }}{% if charge.amount %}{% unless charge.exact %}, before any discount or tax,{% endunless %}{% endif %}";
const CHARGE = `{% if charge.byInvoice %}An invoice for ${AMOUNT} will follow.{% else %}We will charge ${AMOUNT} to the payment method that we have on file.{% endif %}`;

function letter(code: string, subject: string, ...paragraphs: string[]): Template {
  return { code, subject, text: [GREETING, ...paragraphs, '{{ organisation.name }}'].join('\n\n') };
}

export const DEFAULT_TEMPLATES: Template[] = [
  letter(
    'welcome',
    'Welcome to {{ organisation.name }}',
    'Thank you for joining us. We are glad to confirm that {{ membership }} {{ term.dates }}.',
  ),
  letter(
    'renewal-thanks',
    'Thank you for renewing',
    'Thank you for staying with us. The new term of {{ membership }} {{ term.dates }}.',
    'There is nothing more to do.',
  ),
  letter(
    'renew-soon',
    '{{ plan.name }} membership: time to think about renewing',
    'This is an early note that {{ membership }} {{ term.standing }}. We would love to have you for another term.',
    RENEW,
  ),
  letter(
    'renew-now',
    '{{ plan.name }} membership: please renew',
    'A reminder that {{ membership }} {{ term.standing }}.',
    RENEW,
  ),
  letter(
    'in-grace',
    '{{ plan.name }} membership: there is still time to renew',
    'We have not yet had a renewal, and {{ membership }} {{ term.standing }}.',
    RENEW,
  ),
  letter(
    'last-chance',
    '{{ plan.name }} membership: last chance to renew',
    'This is our last reminder: {{ membership }} {{ term.standing }}.',
    RENEW,
  ),
  letter(
    'expired',
    '{{ plan.name }} membership has ended',
    'We are sorry to say that {{ membership }} has ended. Thank you for being with us; you are welcome back at any time.',
    RENEW,
  ),
  letter(
    'upcoming-charge',
    '{{ plan.name }} membership renews automatically',
    `This is to let you know that {{ membership }} runs until {{ term.lastDay }} and then renews automatically. ${CHARGE}`,
    'To carry on, you need do nothing. To change or stop it:',
    '{{ links.account }}',
  ),
  letter(
    'price-change',
    '{{ plan.name }} membership: a new price from your next renewal',
    `The price of {{ membership }} changes when it next renews, after {{ term.lastDay }}. ${CHARGE}`,
    'To carry on, you need do nothing. To change or stop it:',
    '{{ links.account }}',
  ),
  letter(
    'auto-renewal-unchanged',
    'Auto-renewal could not be changed',
    'We asked our payment provider to change the automatic renewal of a membership that you pay for, but it did not go through. It stays as it was, and the club has been told.',
    'You can see how it stands, and try again, in your account:',
    '{{ links.account }}',
  ),
  letter(
    'sign-in',
    'Sign in to {{ organisation.name }}',
    'Here is your link. It works once, for half an hour.',
    '{{ links.signIn }}',
    'If you did not ask for it, you need do nothing.',
  ),
  letter(
    'confirm-email',
    'Confirm your email for {{ organisation.name }}',
    'This address was given for a membership. To confirm it, open this link. It works once, for half an hour.',
    '{{ links.signIn }}',
    'If you do not know about this, you need do nothing.',
  ),
  letter(
    'email-changed',
    'Your email at {{ organisation.name }} has been changed',
    'From now on we write to {{ recipient.email }}, and this address no longer signs you in.',
    'If you did not ask for that, please tell us at once.',
  ),
  letter(
    'seat-invitation',
    'A place for you at {{ organisation.name }}',
    "{{ member.name | default: 'One of our members' }} has a place for you: {{ seat.plan }} membership{% if seat.days %} for {{ seat.days }} days{% endif %}, at no cost to you. You can take it here:",
    '{{ seat.link }}',
    'If you do not want it, you need do nothing.',
  ),
  letter(
    'seats-lost',
    '{{ plan.name }} membership: not everyone has a seat',
    'There are fewer seats than before on {{ membership }} that starts on {{ term.firstDay }}. These people have none on it:',
    "{{ leftOut.names | join: ', ' }}{% if leftOut.more > 0 %} and {{ leftOut.more }} more{% endif %}",
    'To make room for them, add seats or release one.',
  ),
  letter(
    'correction',
    'We have corrected your membership record',
    'We have put right the record of a payment.{% if term %} As it now stands, {{ membership }} {{ term.dates }}.{% endif %}',
    'Your payments and dates are in your account:',
    '{{ links.account }}',
  ),
  letter(
    'payment-failed',
    'Your payment did not go through',
    'We could not collect your payment for {{ membership }}. No time that was already paid for is lost.',
    'Please check your payment details:',
    '{{ links.account }}',
  ),
];
