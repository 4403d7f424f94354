import { z } from 'zod';
import { requireToGive, ROLES, scopesOf } from '../../domain/callers/permissions.js';
import { code, email, line } from '../../domain/fields.js';
import { addStaff, editStaff, listStaff, removeStaff } from '../../ledger/callers/staff.js';
import { issueStaffToken, revokeTokens } from '../../ledger/callers/tokens.js';
import { findStaff } from '../../ledger/records/staff.js';
import { paging, tokenRequest } from '../http/inputs.js';
import { readRoute, writeRoute, type Route } from '../http/route.js';
import { staffSchema, staffView, tokenSchema, tokenView } from '../http/views/caller.js';
import { listSchema, listView } from '../http/views/list.js';

const details = z.strictObject({
  name: line(200).nullable().optional(),
  role: z.enum(ROLES),
  chapters: z.array(code).max(2000).optional().meta({ description: 'Empty for every chapter' }),
  managesGrants: z.boolean().optional(),
});

const onAll = { path: '/api/v1/staff', scope: 'staff:manage' } as const;
const onOne = {
  ...onAll,
  path: '/api/v1/staff/:staff',
  params: z.strictObject({ staff: line(254).meta({ description: 'An id or an email' }) }),
  result: staffSchema,
} as const;
const onTokens = { ...onOne, path: '/api/v1/staff/:staff/tokens' } as const;

export const staffRoutes: Route[] = [
  writeRoute(
    {
      ...onAll,
      method: 'post',
      summary: 'Add someone to the staff',
      body: details.extend({ email }),
      status: 201,
      result: staffSchema,
    },
    async (change, { body, caller }) => staffView(await addStaff(change, caller, body)),
  ),

  readRoute(
    {
      ...onAll,
      method: 'get',
      summary: 'List the staff',
      query: z.strictObject(paging),
      result: listSchema(staffSchema),
    },
    async (reading, { query }) => listView(await listStaff(reading, query), staffView),
  ),

  writeRoute(
    { ...onOne, method: 'patch', summary: 'Change a role or its limits', body: details.partial() },
    async (change, { params, body, caller }) =>
      staffView(await editStaff(change, caller, { ...params, edit: body })),
  ),

  writeRoute(
    { ...onOne, method: 'delete', summary: 'Remove someone from the staff' },
    async (change, { params, caller }) =>
      staffView(await removeStaff(change, caller, params.staff)),
  ),

  writeRoute(
    {
      ...onTokens,
      method: 'post',
      summary: 'Issue a token to act as one of the staff',
      body: tokenRequest,
      secrets: ['token'],
      status: 201,
      result: tokenSchema,
    },
    async (change, { params, body, caller }) =>
      tokenView(await issueStaffToken(change, caller, { ...params, life: body.expiresIn })),
  ),

  writeRoute(
    {
      ...onTokens,
      method: 'delete',
      summary: 'Revoke all their tokens',
      result: z.object({ revoked: z.int() }),
    },
    async (change, { params, caller }) => {
      const staff = await findStaff(change, params.staff);
      requireToGive(caller, scopesOf(staff));
      return { revoked: await revokeTokens(change, { staffId: staff.id }) };
    },
  ),
];
