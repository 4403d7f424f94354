import type { Template } from '../config/config.js';

const GREETING = "Hello {{ recipient.name | default: 'there' }},";
const TRANSFER = '{% if transfer %}\n\n{{ transfer.details }}{% endif %}';
const RENEW = `{% if renewal %}{% if renewal.isOtherPlan %}{{ plan.name }} is not on sale for another term, so your renewal is on {{ renewal.plan }}, for {{ renewal.amount }}. {% endif %}You can renew here:\n\n{{ links.renew }}${TRANSFER}{% else %}This membership cannot be renewed online. To stay with us, please get in touch.{% endif %}`;
const PAID =
  '{% if payment %} We received {{ payment.amount }} on {{ payment.day }}.{% endif %}{% if links.receipt %}\n\n{{ links.receipt }}{% endif %}';
const PEOPLE =
  '{% for person in application.people %}{{ person }}{% unless forloop.last %}\n{% endunless %}{% endfor %}';
const MESSAGE = '{% if application.message %}\n\n{{ application.message }}{% endif %}';
const PAY = `{% if application.amount %}\n\nTo complete it, please pay {{ application.amount }}. Every way to pay is shown here:\n\n{{ links.application }}${TRANSFER}{% endif %}`;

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
    `Thank you for joining us. We are glad to confirm that {{ membership }} {{ term.dates }}.${PAID}`,
  ),
  letter(
    'renewal-thanks',
    'Thank you for renewing',
    `Thank you for staying with us. The new term of {{ membership }} {{ term.dates }}.${PAID}`,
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
    'confirm-application',
    'Confirm your application to {{ organisation.name }}',
    'This address was given in an application for membership. To send it to us, open this link within a week:',
    '{{ links.signIn }}',
    'If you do not know about this, you need do nothing, and what was typed will be erased.',
  ),
  letter(
    'application-received',
    'We have your application to {{ organisation.name }}',
    'Thank you for applying:',
    PEOPLE,
    'We will write when we have decided. Please do not pay anything yet.',
  ),
  letter(
    'application-approved',
    'Your application to {{ organisation.name }} is approved',
    'We are glad to say that we have approved your application:',
    PEOPLE + MESSAGE + PAY,
  ),
  letter(
    'application-to-pay',
    'How to pay for your membership of {{ organisation.name }}',
    'Thank you for applying:',
    PEOPLE + PAY,
  ),
  letter(
    'application-reminder',
    'Your application to {{ organisation.name }} is waiting for payment',
    'We have not yet seen a payment for your application:',
    PEOPLE + PAY,
    'If you have just paid, thank you: a transfer can take some days to reach our records.',
  ),
  letter(
    'application-declined',
    'Your application to {{ organisation.name }}',
    `Thank you for applying. We are sorry to say that we cannot accept your application.${MESSAGE}`,
  ),
  letter(
    'application-lapsed',
    'Your application to {{ organisation.name }} has lapsed',
    'We saw no payment within 30 days, so we have closed your application. If you have paid, we will still take it. Otherwise you are welcome to apply again.',
  ),
  letter(
    'application-new',
    'New application: {{ member.name }}',
    'There is a new application{% if application.waits %}, which waits for your decision{% endif %}:',
    PEOPLE,
    '{{ links.application }}',
  ),
  letter(
    'application-waiting',
    'Still waiting: the application of {{ member.name }}',
    'This application has waited a week for a decision:',
    PEOPLE,
    '{{ links.application }}',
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
