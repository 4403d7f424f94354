import type { Route } from '../http/route.js';
import { accessRoutes } from './access.js';
import { announcementRoutes } from './announcements.js';
import { applicationRoutes } from './applications.js';
import { appRoutes } from './apps.js';
import { attentionRoutes } from './attention.js';
import { auditRoutes } from './audit.js';
import { booksRoutes } from './books.js';
import { cardRoutes } from './cards.js';
import { configRoutes } from './config.js';
import { correctionRoutes } from './corrections.js';
import { exportRoutes } from './exports.js';
import { familyRoutes } from './family.js';
import { forwardAuthRoutes } from './forward-auth.js';
import { groupRoutes } from './groups.js';
import { healthRoutes } from './health.js';
import { importRoutes } from './imports.js';
import { keyRoutes } from './keys.js';
import { memberRoutes } from './members.js';
import { membershipRoutes } from './memberships.js';
import { messageRoutes } from './messages.js';
import { metricsRoutes } from './metrics.js';
import { outgoingWebhookRoutes } from './outgoing-webhooks.js';
import { paymentRoutes } from './payments.js';
import { rehearsalRoutes } from './rehearsal.js';
import { seatCodeRoutes } from './seat-codes.js';
import { seatRoutes } from './seats.js';
import { sellingRoutes } from './selling.js';
import { staffRoutes } from './staff.js';
import { statementRoutes } from './statements.js';
import { termOperationRoutes } from './term-operations.js';
import { termQueryRoutes } from './term-queries.js';
import { webhookRoutes } from './webhooks.js';

// Express tries routes in order, so the busiest come first.
export const ROUTES: Route[] = [
  ...accessRoutes,
  ...webhookRoutes,
  ...forwardAuthRoutes,
  ...healthRoutes,
  ...metricsRoutes,
  ...configRoutes,
  ...memberRoutes,
  ...membershipRoutes,
  ...applicationRoutes,
  ...paymentRoutes,
  ...statementRoutes,
  ...correctionRoutes,
  ...termQueryRoutes,
  ...termOperationRoutes,
  ...rehearsalRoutes,
  ...sellingRoutes,
  ...familyRoutes,
  ...groupRoutes,
  ...keyRoutes,
  ...appRoutes,
  ...cardRoutes,
  ...outgoingWebhookRoutes,
  ...seatCodeRoutes,
  ...seatRoutes,
  ...staffRoutes,
  ...attentionRoutes,
  ...booksRoutes,
  ...messageRoutes,
  ...announcementRoutes,
  ...auditRoutes,
  ...importRoutes,
  ...exportRoutes,
];
