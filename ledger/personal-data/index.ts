import type { Prisma } from '../../prisma/database.js';
import { applications } from './applications.js';
import { apps, cards } from './apps.js';
import { assignments } from './assignments.js';
import { auditLog } from './audit.js';
import { booksMarks } from './books.js';
import { keptAnswers, signInLinks, staff, tokens } from './callers.js';
import type { Declaration } from './declaration.js';
import { imports } from './imports.js';
import { member } from './member.js';
import { memberships, terms } from './memberships.js';
import { messages } from './messages.js';
import { payments } from './payments.js';
import { seats } from './seats.js';
import { statementLines } from './statements.js';
import { stripeCustomers, stripeEvents, subscriptions } from './stripe.js';

/**
 * Every kind of record that says something about a person, under its name in their export.
 * A merge and an erasure take them in this order.
 */
export const PERSONAL_DATA = {
  // These may refuse an erasure, or find the person by what the others are about to remove.
  subscriptions,
  staff,
  stripeEvents,
  imports,
  statementLines,

  member,
  stripeCustomers,
  payments,
  messages,
  memberships,
  terms,
  seats,
  // These follow from the terms and seats above.
  applications,
  assignments,
  tokens,
  apps,
  cards,
  signInLinks,
  keptAnswers,
  booksMarks,
  // Last, since the others write to it.
  audit: auditLog,
} satisfies Record<string, Declaration>;

/** The tables that hold nothing about a person. A test fails for one that is neither here nor above. */
export const IMPERSONAL_TABLES: Prisma.ModelName[] = [
  'Announcement',
  'App',
  'BooksDismissal',
  'Chapter',
  'Configuration',
  'HookSetting',
  'Import',
  'ImportOutboxRow',
  'Logo',
  'MailGate',
  'MailReport',
  'Outbox',
  'Plan',
  'PlanChange',
  'SigningKey',
  'Statement',
  'StatementEntry',
  'StripeAccount',
  'StripeInvoiceLink',
  'StripeObservation',
  'StripePrice',
  'StripeReversal',
  'WebhookDelivery',
  'WebhookEndpoint',
];
