// Each export is a workflow type. Its name is stored in running histories, so it never changes.
export { importMembers } from './import-members.js';
export { notice } from './notice.js';
export { stripeEvent, stripeSync } from './stripe.js';
export { term } from './term/term.js';
