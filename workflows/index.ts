// Each export is a workflow type. Its name is stored in running histories, so it never changes.
export { announcement } from './announcement.js';
export { application } from './application.js';
export { checkBooks } from './books.js';
export { finishConfig } from './config.js';
export { crowdGroups, memberGroups } from './groups.js';
export { importMembers } from './import-members.js';
export { notice } from './notice.js';
export { signIn } from './sign-in.js';
export { reconcile } from './reconcile.js';
export { statement } from './statement.js';
export { stripeEvent, stripeSync } from './stripe.js';
export { term } from './term/term.js';
export { webhook } from './webhook.js';
