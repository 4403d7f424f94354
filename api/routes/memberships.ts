import { z } from 'zod';
import { findMember } from '../../ledger/records/member.js';
import { listMemberships } from '../../ledger/memberships/list-memberships.js';
import { addManager, removeManager } from '../../ledger/memberships/managers.js';
import { aboutMember } from '../http/about.js';
import { idParams, memberName, memberParams } from '../http/inputs.js';
import { readRoute, writeRoute, type Route } from '../http/route.js';
import { membershipSchema, membershipView } from '../http/views/member.js';
import { listSchema } from '../http/views/list.js';

export const membershipRoutes: Route[] = [
  readRoute(
    {
      method: 'get',
      path: '/api/v1/members/:member/memberships',
      summary: 'The memberships that a member holds or manages',
      scope: 'members:read',
      own: true,
      about: aboutMember,
      params: memberParams,
      result: listSchema(membershipSchema),
    },
    async (reading, { params }) => {
      const { id } = await findMember(reading, params.member);
      return { data: (await listMemberships(reading, id)).map(membershipView), nextCursor: null };
    },
  ),

  writeRoute(
    {
      method: 'post',
      path: '/api/v1/memberships/:id/managers',
      summary: 'Let someone manage a membership and get its mail',
      scope: 'members:write',
      about: ({ params, body }) => ({ membership: params.id, member: body.member }),
      params: idParams,
      body: z.strictObject({ member: memberName }),
      status: 201,
      result: membershipSchema,
    },
    async (change, { params, body }) =>
      membershipView(await addManager(change, params.id, body.member)),
  ),

  writeRoute(
    {
      method: 'delete',
      path: '/api/v1/memberships/:id/managers/:member',
      summary: 'Remove a manager',
      scope: 'members:write',
      about: ({ params }) => ({ membership: params.id }),
      params: idParams.extend({ member: memberName }),
      result: membershipSchema,
    },
    async (change, { params }) =>
      membershipView(await removeManager(change, params.id, params.member)),
  ),
];
