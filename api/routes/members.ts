import { z } from 'zod';
import { code, day, email, line } from '../../domain/fields.js';
import { locale } from '../../domain/languages/locale.js';
import { wholeName } from '../../domain/people/names.js';
import { createMember, MEMBER_KINDS } from '../../ledger/members/create-member.js';
import { listMembers } from '../../ledger/members/list-members.js';
import { MAX_MEMBER_NUMBER } from '../../ledger/members/numbers.js';
import { addToHousehold } from '../../ledger/members/own-details.js';
import { updateMember } from '../../ledger/members/update-member.js';
import { eraseMember } from '../../ledger/people/erase-member.js';
import { exportMember } from '../../ledger/people/export-member.js';
import { mergeMembers } from '../../ledger/people/merge-members.js';
import { findMember } from '../../ledger/records/member.js';
import { editAsMember } from '../../ledger/sign-in/change-email.js';
import { aboutHolder, aboutMemberEdit, aboutWholeMember } from '../http/about.js';
import {
  chapterFilter,
  memberName,
  memberParams,
  memberSearch,
  notes,
  paging,
  reason,
} from '../http/inputs.js';
import { readRoute, writeRoute, type Route } from '../http/route.js';
import { listSchema } from '../http/views/list.js';
import { memberDataSchema, memberDataView } from '../http/views/member-data.js';
import { memberAnswer, memberList, memberSchema } from '../http/views/member.js';

const details = z.strictObject({
  email: email.nullable().optional(),
  name: line(200).nullable().optional(),
  givenName: line(100).nullable().optional(),
  familyName: line(100).nullable().optional(),
  kind: z.enum(MEMBER_KINDS).optional(),
  number: z.int().min(1).max(MAX_MEMBER_NUMBER).optional(),
  joinedOn: day.nullable().optional(),
  notes: notes.nullable().optional(),
  locale: locale.nullable().optional(),
  contact: memberName.nullable().optional(),
  fields: z
    .record(
      z.string(),
      z.union(
        [z.string(), z.number(), z.boolean(), z.null()],
        'must be text, a number, true, false or null',
      ),
    )
    .optional()
    .meta({ description: 'By code. Null takes a value away, and one that is left out stays' }),
});

export const memberRoutes: Route[] = [
  writeRoute(
    {
      method: 'post',
      path: '/api/v1/members',
      summary: "Add a person or an organisation. A member's token adds someone to their household",
      scope: 'members:write',
      own: true,
      about: ({ body }) => ({ wholeMember: body.contact ?? undefined }),
      body: details.refine((body) => body.email ?? body.name ?? wholeName(body), {
        path: ['name'],
        error: 'is required when there is no email',
      }),
      status: 201,
      result: memberSchema,
    },
    async (change, { body, caller }) => {
      const { memberId } = caller;
      const member = memberId
        ? await addToHousehold(change, memberId, { ...body, contact: undefined })
        : await createMember(change, body);
      return memberAnswer(change, caller, member);
    },
  ),

  readRoute(
    {
      method: 'get',
      path: '/api/v1/members',
      summary: 'Search members, or list who was a member on a day',
      scope: 'members:read',
      about: ({ query }) => ({ member: query.contact }),
      query: z.strictObject({
        ...memberSearch,
        contact: memberName.optional(),
        on: day.optional(),
        chapter: chapterFilter.optional(),
        plan: code.optional(),
        ...paging,
      }),
      result: listSchema(memberSchema),
    },
    async (reading, { query }) => memberList(reading, await listMembers(reading, query, query)),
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
    async (reading, { params, caller }) =>
      memberAnswer(reading, caller, await findMember(reading, params.member)),
  ),

  writeRoute(
    {
      method: 'patch',
      path: '/api/v1/members/:member',
      summary:
        "Change a member's details. From a member's token, a new email counts once its link is opened",
      scope: 'members:write',
      own: true,
      about: aboutMemberEdit,
      params: memberParams,
      body: details.extend({
        mailStop: z.literal('opted-out').nullable().optional(),
        announcements: z.boolean().optional(),
      }),
      result: memberSchema,
    },
    async (change, { params, body, caller }) => {
      const member = caller.memberId
        ? await editAsMember(change, caller.memberId, params.member, body)
        : await updateMember(change, params.member, body);
      return memberAnswer(change, caller, member);
    },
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
    async (change, { params, body, caller }) =>
      memberAnswer(
        change,
        caller,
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
      memberDataView(await exportMember(reading, params.member), reading),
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
    async (change, { params, caller }) =>
      memberAnswer(change, caller, await eraseMember(change, params.member)),
  ),
];
