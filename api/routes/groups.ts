import { z } from 'zod';
import { grantSchema } from '../../domain/config/config.js';
import { code, line, moment } from '../../domain/fields.js';
import {
  assignGroup,
  ASSIGNMENT_KINDS,
  endAssignment,
  listAssignments,
} from '../../ledger/groups/assignments.js';
import { withGrant, withoutGrant } from '../../ledger/groups/grants.js';
import { listGroupMembers } from '../../ledger/groups/group-members.js';
import { judgedAt } from '../../ledger/terms/list-terms.js';
import { aboutFilters, aboutWhatIsVisible } from '../http/about.js';
import { flag, idParams, memberName, paging, reason } from '../http/inputs.js';
import { readRoute, route, writeRoute, type Route } from '../http/route.js';
import { assignmentSchema, assignmentView, configEffectSchema } from '../http/views/access.js';
import { listSchema, listView } from '../http/views/list.js';
import { memberList, memberSchema } from '../http/views/member.js';
import { answerEdit } from './config.js';

const onGrant = {
  path: '/api/v1/grants/:plan/:group',
  params: z.strictObject({ plan: code, group: code }),
  query: z.strictObject({ dryRun: flag.default(false) }),
  scope: 'grants:manage',
  result: configEffectSchema,
} as const;

const onOrOff = z.boolean().optional();

export const groupRoutes: Route[] = [
  readRoute(
    {
      method: 'get',
      path: '/api/v1/groups',
      summary: 'The groups, with their permissions and grants',
      scope: 'groups:read',
      about: aboutWhatIsVisible,
      result: listSchema(
        z.object({
          code,
          name: z.string(),
          permissions: z.array(z.string()),
          grants: z.array(grantSchema),
        }),
      ),
    },
    ({ config: { groups, grants } }) => ({
      data: groups.map((each) => ({
        ...each,
        grants: grants.filter(({ group }) => group === each.code),
      })),
      nextCursor: null,
    }),
  ),

  readRoute(
    {
      method: 'get',
      path: '/api/v1/groups/:group/members',
      summary: 'Who is in a group, now or at any instant',
      params: z.strictObject({ group: code }),
      query: z.strictObject({ at: moment.optional(), ...paging }),
      scope: 'members:read',
      about: aboutWhatIsVisible,
      result: listSchema(memberSchema),
    },
    async (reading, { params, query }) =>
      memberList(
        reading,
        await listGroupMembers(reading, { ...params, at: judgedAt(reading, query) }, query),
      ),
  ),

  route(
    {
      ...onGrant,
      method: 'put',
      summary: 'Add, edit or switch off a grant. A dry run says who is affected',
      body: z.strictObject({
        name: line(200).optional(),
        enabled: onOrOff,
        trials: onOrOff,
        grace: onOrOff,
      }),
    },
    (call) =>
      answerEdit(call, {
        ...call.query,
        edit: (config) => withGrant(config, { ...call.params, ...call.body }),
      }),
  ),

  route(
    { ...onGrant, method: 'delete', summary: 'Delete a grant. A dry run says who is affected' },
    (call) =>
      answerEdit(call, { ...call.query, edit: (config) => withoutGrant(config, call.params) }),
  ),

  // An assignment counts in every chapter, so no route that changes one says what it is about.
  writeRoute(
    {
      method: 'post',
      path: '/api/v1/assignments',
      summary: 'Put someone in a group by hand, which no expiry undoes',
      body: z.strictObject({ member: memberName, group: code, reason }),
      scope: 'groups:write',

      status: 201,
      result: assignmentSchema,
    },
    async (change, { body }) => assignmentView(await assignGroup(change, body)),
  ),

  readRoute(
    {
      method: 'get',
      path: '/api/v1/assignments',
      summary: 'List assignments and holds',
      query: z.strictObject({
        member: memberName.optional(),
        group: code.optional(),
        kind: z.enum(ASSIGNMENT_KINDS).optional(),
        ended: flag.optional().meta({ description: 'Include those that have ended' }),
        ...paging,
      }),
      scope: 'groups:read',
      about: aboutFilters,
      result: listSchema(assignmentSchema),
    },
    async (reading, { query }) =>
      listView(await listAssignments(reading, query, query), assignmentView),
  ),

  writeRoute(
    {
      method: 'delete',
      path: '/api/v1/assignments/:id',
      summary: 'End an assignment, or release a hold',
      params: idParams,
      scope: 'groups:write',

      result: assignmentSchema,
    },
    async (change, { params }) => assignmentView(await endAssignment(change, params.id)),
  ),
];
