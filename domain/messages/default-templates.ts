// Each default letter is a Liquid template like a club's own, put together from a catalogue.
import type { Template } from '../config/config.js';
import type { Key } from '../languages/en.js';
import type { Language } from '../languages/locale.js';
import { ENGLISH } from '../languages/translator.js';

/** What each argument of a catalogue's sentence stands for. */
const VARIABLES = {
  club: '{{ organisation.name }}',
  recipient: '{{ recipient.name }}',
  email: '{{ recipient.email }}',
  membership: '{{ membership }}',
  plan: '{{ plan.name }}',
  dates: '{{ term.dates }}',
  standing: '{{ term.standing }}',
  firstDay: '{{ term.firstDay }}',
  lastDay: '{{ term.lastDay }}',
  paid: '{{ payment.amount }}',
  paidOn: '{{ payment.day }}',
  renewalPlan: '{{ renewal.plan }}',
  renewalAmount: '{{ renewal.amount }}',
  charge: '{{ charge.amount }}',
  due: '{{ application.amount }}',
  seatPlan: '{{ seat.plan }}',
  duration: '{{ seat.duration }}',
  names: "{{ leftOut.names | join: ', ' }}",
  more: '{{ leftOut.more }}',
};

function when(condition: string, then: string, otherwise?: string): string {
  return `{% if ${condition} %}${then}${otherwise ? `{% else %}${otherwise}` : ''}{% endif %}`;
}

const ACCOUNT = '{{ links.account }}';
const SIGN_IN = '{{ links.signIn }}';
const APPLICATION = '{{ links.application }}';
const TRANSFER = when('transfer', '\n\n{{ transfer.details }}');
const MESSAGE = when('application.message', '\n\n{{ application.message }}');
const PEOPLE =
  '{% for person in application.people %}{{ person }}{% unless forloop.last %}\n{% endunless %}{% endfor %}';

function letter(language: Language, code: string, subject: string, paragraphs: string[]): Template {
  const t = ENGLISH.speaking(language);
  const greeting = when('recipient.name', t('letter.hello', VARIABLES), t('letter.helloNameless'));
  return { code, language, subject, text: [greeting, ...paragraphs, VARIABLES.club].join('\n\n') };
}

const TO_STAFF = [
  letter('en', 'application-new', 'New application: {{ member.name }}', [
    `There is a new application${when('application.waits', ', which waits for your decision')}:`,
    PEOPLE,
    APPLICATION,
  ]),
  letter('en', 'application-waiting', 'Still waiting: the application of {{ member.name }}', [
    'This application has waited a week for a decision:',
    PEOPLE,
    APPLICATION,
  ]),
];

function templatesIn(language: Language): Template[] {
  const t = ENGLISH.speaking(language);
  const giver = `{{ member.name | default: "${t('invitation.someone')}" }}`;
  const say = (key: Key): string => t(key, { ...VARIABLES, giver });
  const write = (code: string, subject: Key, ...paragraphs: string[]): Template =>
    letter(language, code, say(subject), paragraphs);

  const renew = when(
    'renewal',
    `${when('renewal.isOtherPlan', `${say('letter.otherPlan')} `)}${say('letter.renewHere')}\n\n{{ links.renew }}${TRANSFER}`,
    say('letter.noRenewal'),
  );
  const paid =
    when('payment', ` ${say('letter.paid')}`) + when('links.receipt', '\n\n{{ links.receipt }}');
  const pay = when('application.amount', `\n\n${say('letter.pay')}\n\n${APPLICATION}${TRANSFER}`);
  const amount = (exact: Key, about: Key, usual: Key): string =>
    when('charge.amount', when('charge.exact', say(exact), say(about)), say(usual));
  const charge = when(
    'charge.byInvoice',
    amount('letter.invoice', 'letter.invoiceAbout', 'letter.invoiceUsual'),
    amount('letter.charge', 'letter.chargeAbout', 'letter.chargeUsual'),
  );

  return [
    write('welcome', 'letter.welcome.subject', say('letter.welcome.text') + paid),
    write(
      'renewal-thanks',
      'letter.thanks.subject',
      say('letter.thanks.text') + paid,
      say('letter.thanks.end'),
    ),
    write('renew-soon', 'letter.renewSoon.subject', say('letter.renewSoon.text'), renew),
    write('renew-now', 'letter.renewNow.subject', say('letter.renewNow.text'), renew),
    write('in-grace', 'letter.inGrace.subject', say('letter.inGrace.text'), renew),
    write('last-chance', 'letter.lastChance.subject', say('letter.lastChance.text'), renew),
    write('expired', 'letter.expired.subject', say('letter.expired.text'), renew),
    write(
      'upcoming-charge',
      'letter.upcomingCharge.subject',
      `${say('letter.upcomingCharge.text')} ${charge}`,
      say('letter.carryOn'),
      ACCOUNT,
    ),
    write(
      'price-change',
      'letter.priceChange.subject',
      `${say('letter.priceChange.text')} ${charge}`,
      say('letter.carryOn'),
      ACCOUNT,
    ),
    write(
      'auto-renewal-unchanged',
      'letter.unchanged.subject',
      say('letter.unchanged.text'),
      say('letter.unchanged.end'),
      ACCOUNT,
    ),
    write(
      'sign-in',
      'letter.signIn.subject',
      say('letter.signIn.text'),
      SIGN_IN,
      say('letter.signIn.end'),
    ),
    write(
      'confirm-email',
      'letter.confirmEmail.subject',
      say('letter.confirmEmail.text'),
      SIGN_IN,
      say('letter.confirmEmail.end'),
    ),
    write(
      'confirm-application',
      'letter.confirmApplication.subject',
      say('letter.confirmApplication.text'),
      SIGN_IN,
      say('letter.confirmApplication.end'),
    ),
    write(
      'application-received',
      'letter.received.subject',
      say('letter.applied'),
      PEOPLE,
      say('letter.received.end'),
    ),
    write(
      'application-approved',
      'letter.approved.subject',
      say('letter.approved.text'),
      PEOPLE + MESSAGE + pay,
    ),
    write('application-to-pay', 'letter.toPay.subject', say('letter.applied'), PEOPLE + pay),
    write(
      'application-reminder',
      'letter.unpaid.subject',
      say('letter.unpaid.text'),
      PEOPLE + pay,
      say('letter.unpaid.end'),
    ),
    write('application-declined', 'letter.declined.subject', say('letter.declined.text') + MESSAGE),
    write('application-lapsed', 'letter.lapsed.subject', say('letter.lapsed.text')),
    ...TO_STAFF,
    write(
      'email-changed',
      'letter.emailChanged.subject',
      say('letter.emailChanged.text'),
      say('letter.emailChanged.end'),
    ),
    write(
      'seat-invitation',
      'letter.invitation.subject',
      when('seat.days', say('letter.invitation.textForDays'), say('letter.invitation.text')),
      '{{ seat.link }}',
      say('letter.invitation.end'),
    ),
    write(
      'seats-lost',
      'letter.seatsLost.subject',
      say('letter.seatsLost.text'),
      when('leftOut.more > 0', say('letter.seatsLost.more'), VARIABLES.names),
      say('letter.seatsLost.end'),
    ),
    write(
      'correction',
      'letter.correction.subject',
      say('letter.correction.text') + when('term', ` ${say('letter.correction.term')}`),
      say('letter.correction.end'),
      ACCOUNT,
    ),
    write(
      'payment-failed',
      'letter.paymentFailed.subject',
      say('letter.paymentFailed.text'),
      say('letter.paymentFailed.end'),
      ACCOUNT,
    ),
  ];
}

const made: Partial<Record<Language, Template[]>> = {};

export function defaultTemplatesIn(language: Language): Template[] {
  return (made[language] ??= templatesIn(language));
}

export const DEFAULT_TEMPLATES = defaultTemplatesIn('en');
