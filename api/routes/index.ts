import type { Route } from '../http/route.js';
import { accessRoutes } from './access.js';
import { auditRoutes } from './audit.js';
import { configRoutes } from './config.js';
import { healthRoutes } from './health.js';
import { importRoutes } from './imports.js';
import { exportRoutes } from './exports.js';
import { memberRoutes } from './members.js';
import { membershipRoutes } from './memberships.js';
import { messageRoutes } from './messages.js';
import { paymentRoutes } from './payments.js';
import { rehearsalRoutes } from './rehearsal.js';
import { stripeWebhookRoutes } from './stripe-webhook.js';
import { termOperationRoutes } from './term-operations.js';
import { termQueryRoutes } from './term-queries.js';

// Express tries routes in order, so the two busiest come first.
export const ROUTES: Route[] = [
  ...accessRoutes,
  ...stripeWebhookRoutes,
  ...healthRoutes,
  ...configRoutes,
  ...memberRoutes,
  ...membershipRoutes,
  ...paymentRoutes,
  ...termQueryRoutes,
  ...termOperationRoutes,
  ...rehearsalRoutes,
  ...messageRoutes,
  ...auditRoutes,
  ...importRoutes,
  ...exportRoutes,
];
