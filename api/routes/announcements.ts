import { z } from 'zod';
import { ANNOUNCEMENT_STATES } from '../../domain/announcements/announcement.js';
import { moment } from '../../domain/fields.js';
import {
  cancelAnnouncement,
  findAnnouncement,
  listAnnouncements,
  rehearseAnnouncement,
  writeAnnouncement,
  type Announcement,
} from '../../ledger/announcements/announcements.js';
import { WORKFLOW_IDS } from '../../ledger/records/workflow-ids.js';
import { aboutAnnouncement, aboutAudience, aboutWhatIsVisible } from '../http/about.js';
import { announcementText, audienceSchema, flag, idParams, paging } from '../http/inputs.js';
import { commit, readRoute, route, writeRoute, type Route } from '../http/route.js';
import { instantView, listSchema, listView } from '../http/views/list.js';

const announcementSchema = z
  .object({
    id: z.uuid().nullable().meta({ description: 'Null for a dry run' }),
    subject: z.string(),
    text: z.string(),
    audience: audienceSchema,
    state: z.enum(ANNOUNCEMENT_STATES),
    sendAt: instantView,
    recipients: z.int().meta({ description: 'Addresses. They are counted again when it goes out' }),
    sent: z.int(),
    failed: z.int(),
    workflowId: z.string().nullable(),
  })
  .meta({ id: 'Announcement' });

function announcementView({
  id,
  subject,
  text,
  audience,
  state,
  sendAt,
  recipients,
  sent,
  failed,
}: Announcement): z.input<typeof announcementSchema> {
  return {
    id,
    subject,
    text,
    audience,
    state,
    sendAt: sendAt.toISOString(),
    recipients,
    sent,
    failed,
    workflowId: WORKFLOW_IDS.announcement(id),
  };
}

const writing = {
  method: 'post',
  path: '/api/v1/announcements',
  summary: 'Write to a list of members, now or later',
  scope: 'announcements:write',
  query: z.strictObject({
    dryRun: flag.optional().meta({ description: 'Only count the recipients' }),
  }),
  body: z.strictObject({
    ...announcementText,
    audience: audienceSchema.meta({
      description: 'Everything given must hold. Empty is everyone on record',
    }),
    sendAt: moment
      .optional()
      .meta({ description: 'By default now. A day means the time of reminders' }),
  }),
  honoursIdempotencyKey: true,
  status: 201,
  result: announcementSchema,
} as const;

const onOne = { params: idParams, about: aboutAnnouncement, result: announcementSchema };

export const announcementRoutes: Route[] = [
  route(
    {
      ...writing,
      about: ({ body }) => aboutAudience(body.audience),
      // Its count would otherwise tell what is in members' records.
      alsoNeeds: ({ body: { audience } }) =>
        (audience.search ?? audience.field) ? 'members:read' : undefined,
    },
    async (call) => {
      const { query, body, services, caller } = call;
      if (!query.dryRun)
        return commit(writing, call, async (change) =>
          announcementView(await writeAnnouncement(change, caller, body)),
        );
      const { recipients, sendAt } = await rehearseAnnouncement(
        await services.ledger.read(caller),
        body,
      );
      return {
        ...body,
        id: null,
        state: 'scheduled' as const,
        sendAt: sendAt.toISOString(),
        recipients,
        sent: 0,
        failed: 0,
        workflowId: null,
      };
    },
  ),

  readRoute(
    {
      method: 'get',
      path: writing.path,
      summary: 'List announcements',
      scope: 'messages:read',
      about: aboutWhatIsVisible,
      query: z.strictObject(paging),
      result: listSchema(announcementSchema),
    },
    async (reading, { query }) =>
      listView(await listAnnouncements(reading, query), announcementView),
  ),

  readRoute(
    {
      ...onOne,
      method: 'get',
      path: `${writing.path}/:id`,
      summary: 'An announcement, and how far it is',
      scope: 'messages:read',
    },
    async (reading, { params }) => announcementView(await findAnnouncement(reading, params.id)),
  ),

  writeRoute(
    {
      ...onOne,
      method: 'post',
      path: `${writing.path}/:id/cancel`,
      summary: 'Stop an announcement',
      scope: 'announcements:write',
    },
    async (change, { params }) => announcementView(await cancelAnnouncement(change, params.id)),
  ),
];
