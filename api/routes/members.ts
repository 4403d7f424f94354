import { z } from 'zod';
import { code, day, email, line } from '../../domain/fields.js';
import { createMember, MEMBER_KINDS } from '../../ledger/members/create-member.js';
import { eraseMember } from '../../ledger/people/erase-member.js';
import { findMember } from '../../ledger/records/member.js';
import { exportMember } from '../../ledger/people/export-member.js';
import { listMembers } from '../../ledger/members/list-members.js';
import { mergeMembers } from '../../ledger/people/merge-members.js';
import { updateMember } from '../../ledger/members/update-member.js';
import { aboutHolder, aboutWhatIsVisible, aboutWholeMember } from '../http/about.js';
import { chapterFilter, memberName, memberParams, paging, reason } from '../http/inputs.js';
import { readRoute, writeRoute, type Route } from '../http/route.js';
import { memberDataSchema, memberDataView } from '../http/views/member-data.js';
import { memberSchema, memberView } from '../http/views/member.js';
import { listSchema, listView } from '../http/views/list.js';

const details = z.strictObject({
  email: email.nullable().optional(),
  name: line(200).nullable().optional(),
  kind: z.enum(MEMBER_KINDS).optional(),
});

export const memberRoutes: Route[] = [
  writeRoute(
    {
      method: 'post',
      path: '/api/v1/members',
      summary: 'Add a person or an organisation',
      scope: 'members:write',
      about: aboutWhatIsVisible,
      body: details.refine((body) => body.email ?? body.name, {
        path: ['name'],
        error: 'is required when there is no email',
      }),
      status: 201,
      result: memberSchema,
    },
    async (change, { body }) => memberView(await createMember(change, body)),
  ),

  readRoute(
    {
      method: 'get',
      path: '/api/v1/members',
      summary: 'Search members, or list who was a member on a day',
      scope: 'members:read',
      about: aboutWhatIsVisible,
      query: z.strictObject({
        search: line(200).optional(),
        on: day.optional(),
        chapter: chapterFilter.optional(),
        plan: code.optional(),
        ...paging,
      }),
      result: listSchema(memberSchema),
    },
    async (reading, { query }) => listView(await listMembers(reading, query, query), memberView),
  ),

  readRoute(
    {
      method: 'get',
      path: '/api/v1/members/:member',
      summary: 'One member',
      scope: 'members:read',
      own: true,
      about: aboutHolder,
      params: memberParams,
      result: memberSchema,
    },
    async (reading, { params }) => memberView(await findMember(reading, params.member)),
  ),

  writeRoute(
    {
      method: 'patch',
      path: '/api/v1/members/:member',
      summary: "Change a member's email or name, or stop their reminders",
      scope: 'members:write',
      about: aboutWholeMember,
      params: memberParams,
      body: details.extend({ mailStop: z.literal('opted-out').nullable().optional() }),
      result: memberSchema,
    },
    async (change, { params, body }) => memberView(await updateMember(change, params.member, body)),
  ),

  writeRoute(
    {
      method: 'post',
      path: '/api/v1/members/:member/merge',
      summary: 'Merge a duplicate record into this member',
      scope: 'members:write',
      about: ({ params, body }) => ({ wholeMember: [params.member, body.duplicate] }),
      params: memberParams,
      body: z.strictObject({ duplicate: memberName, reason }),
      result: memberSchema,
    },
    async (change, { params, body }) =>
      memberView(
        await mergeMembers(change, {
          survivor: params.member,
          duplicate: body.duplicate,
          note: body.reason,
        }),
      ),
  ),

  readRoute(
    {
      method: 'get',
      path: '/api/v1/members/:member/export',
      summary: 'Everything on record about one person',
      scope: 'exports:read',
      own: true,
      about: aboutWholeMember,
      params: memberParams,
      result: memberDataSchema,
    },
    async (reading, { params }) =>
      memberDataView(await exportMember(reading, params.member), reading.now),
  ),

  writeRoute(
    {
      method: 'post',
      path: '/api/v1/members/:member/erase',
      summary: "Erase a person's data for good. Their payments stay",
      scope: 'members:erase',
      about: aboutWholeMember,
      params: memberParams,
      result: memberSchema,
    },
    async (change, { params }) => memberView(await eraseMember(change, params.member)),
  ),
];
