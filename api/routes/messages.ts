import { z } from 'zod';
import { code, line, text } from '../../domain/fields.js';
import { MESSAGE_STATES } from '../../domain/messages/plan-messages.js';
import { findMessage, listMessages } from '../../ledger/messages/list-messages.js';
import { resendFailed, resendMessage } from '../../ledger/messages/resend.js';
import { aboutFilters, aboutMessage, aboutWhatIsVisible } from '../http/about.js';
import { id, idParams, memberName, paging } from '../http/inputs.js';
import { readRoute, writeRoute, type Route } from '../http/route.js';
import { listSchema, listView } from '../http/views/list.js';
import { messageSchema, messageView } from '../http/views/message.js';

const resending = {
  method: 'post',
  scope: 'members:write',
  alsoNeeds: () => 'messages:read' as const,
} as const;

export const messageRoutes: Route[] = [
  readRoute(
    {
      method: 'get',
      path: '/api/v1/messages',
      summary: 'List messages, in the order in which they fall due',
      scope: 'messages:read',
      own: true,
      about: aboutFilters,
      query: z.strictObject({
        member: memberName.optional(),
        term: id.optional(),
        state: z.enum(MESSAGE_STATES).optional(),
        template: code.optional(),
        announcement: id.optional(),
        ...paging,
      }),
      result: listSchema(messageSchema),
    },
    async (reading, { query }) => listView(await listMessages(reading, query, query), messageView),
  ),

  readRoute(
    {
      method: 'get',
      path: '/api/v1/messages/:id',
      summary: 'One message',
      scope: 'messages:read',
      own: true,
      about: aboutMessage,
      params: idParams,
      result: messageSchema,
    },
    async (reading, { params }) => messageView(await findMessage(reading, params.id)),
  ),

  writeRoute(
    {
      ...resending,
      path: '/api/v1/messages/:id/resend',
      summary: 'Send a failed message again, if it is still true',
      about: aboutMessage,
      params: idParams,
      result: messageSchema,
    },
    async (change, { params, caller }) => {
      await resendMessage(change, params.id);
      // Without its wording, whose links must not be kept for a retry.
      const message = await findMessage({ ...change, viewer: caller }, params.id);
      return messageView({ ...message, text: null, html: null });
    },
  ),

  writeRoute(
    {
      ...resending,
      path: '/api/v1/messages/resend',
      summary: 'Send again all that failed for one cause',
      about: aboutWhatIsVisible,
      body: z.strictObject({ reason: line(100), lastError: text(2000).nullable().optional() }),
      result: z.object({ resent: z.int() }),
    },
    async (change, { body, caller }) => ({ resent: await resendFailed(change, caller, body) }),
  ),
];
