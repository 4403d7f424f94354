import { z } from 'zod';
import { code } from '../../domain/fields.js';
import { MESSAGE_STATES } from '../../domain/messages/plan-messages.js';
import { findMessage, listMessages } from '../../ledger/messages/list-messages.js';
import { aboutFilters, aboutMessage } from '../http/about.js';
import { id, idParams, memberName, paging } from '../http/inputs.js';
import { readRoute, type Route } from '../http/route.js';
import { listSchema, listView } from '../http/views/list.js';
import { messageSchema, messageView } from '../http/views/message.js';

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
];
