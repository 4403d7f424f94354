import type { Route } from '../http/route.js';
import { accessRoutes } from './access.js';
import { auditRoutes } from './audit.js';
import { configRoutes } from './config.js';
import { familyRoutes } from './family.js';
import { groupRoutes } from './groups.js';
import { healthRoutes } from './health.js';
import { importRoutes } from './imports.js';
import { exportRoutes } from './exports.js';
import { keyRoutes } from './keys.js';
import { memberRoutes } from './members.js';
import { membershipRoutes } from './memberships.js';
import { messageRoutes } from './messages.js';
import { outgoingWebhookRoutes } from './outgoing-webhooks.js';
import { metricsRoutes } from './metrics.js';
import { paymentRoutes } from './payments.js';
import { rehearsalRoutes } from './rehearsal.js';
import { attentionRoutes } from './attention.js';
import { seatCodeRoutes } from './seat-codes.js';
import { seatRoutes } from './seats.js';
import { sellingRoutes } from './selling.js';
import { staffRoutes } from './staff.js';
import { webhookRoutes } from './webhooks.js';
import { termOperationRoutes } from './term-operations.js';
import { termQueryRoutes } from './term-queries.js';

// Express tries routes in order, so the two busiest come first.
export const ROUTES: Route[] = [
  ...accessRoutes,
  ...webhookRoutes,
  ...healthRoutes,
  ...metricsRoutes,
  ...configRoutes,
  ...memberRoutes,
  ...membershipRoutes,
  ...paymentRoutes,
  ...termQueryRoutes,
  ...termOperationRoutes,
  ...rehearsalRoutes,
  ...sellingRoutes,
  ...familyRoutes,
  ...groupRoutes,
  ...keyRoutes,
  ...outgoingWebhookRoutes,
  ...seatCodeRoutes,
  ...seatRoutes,
  ...staffRoutes,
  ...attentionRoutes,
  ...messageRoutes,
  ...auditRoutes,
  ...importRoutes,
  ...exportRoutes,
];
