import { applicationActivities } from './applications.js';
import { booksActivities } from './books.js';
import { configActivities } from './config.js';
import type { Dependencies } from './dependencies.js';
import { groupActivities } from './groups.js';
import { importActivities } from './imports.js';
import { mailActivities, type MailActivities } from './mail.js';
import { reconcileActivities } from './reconcile.js';
import { statementActivities } from './statements.js';
import { stripeActivities } from './stripe.js';
import { termActivities } from './terms.js';
import { webhookActivities } from './webhooks.js';

/** Workflows know them by name. Only mail is also called directly. */
export function createActivities(dependencies: Dependencies): MailActivities {
  return {
    ...termActivities(dependencies),
    ...applicationActivities(dependencies),
    ...statementActivities(dependencies),
    ...importActivities(dependencies),
    ...groupActivities(dependencies),
    ...webhookActivities(dependencies),
    ...mailActivities(dependencies),
    ...stripeActivities(dependencies),
    ...reconcileActivities(dependencies),
    ...booksActivities(dependencies),
    ...configActivities(dependencies),
  };
}
