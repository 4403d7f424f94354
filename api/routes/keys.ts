import { z } from 'zod';
import { instant, line } from '../../domain/fields.js';
import { SCOPES } from '../../domain/callers/permissions.js';
import { createKey, listKeys, revokeKey, setKeyScopes } from '../../ledger/callers/keys.js';
import { issueMemberToken, revokeTokens } from '../../ledger/callers/tokens.js';
import { findMember } from '../../ledger/records/member.js';
import { aboutWholeMember } from '../http/about.js';
import { idParams, memberParams, paging, tokenRequest } from '../http/inputs.js';
import { readRoute, writeRoute, type Route } from '../http/route.js';
import {
  credentialSchema,
  credentialView,
  shownOnce,
  tokenSchema,
  tokenView,
} from '../http/views/caller.js';
import { listSchema, listView } from '../http/views/list.js';

const scopes = z.array(z.enum(SCOPES)).max(100);
const onKeys = { path: '/api/v1/keys', scope: 'keys:manage' } as const;
const onKey = {
  ...onKeys,
  path: '/api/v1/keys/:id',
  params: idParams,
  result: credentialSchema,
} as const;
const onTokens = {
  path: '/api/v1/members/:member/tokens',
  params: memberParams,
  scope: 'tokens:write',
  about: aboutWholeMember,
} as const;

export const keyRoutes: Route[] = [
  writeRoute(
    {
      ...onKeys,
      method: 'post',
      summary: 'Make an API key. It can do only what its scopes name',
      body: z.strictObject({
        name: line(200),
        scopes: scopes.optional(),
        expiresAt: instant.optional(),
      }),
      secrets: ['key'],
      status: 201,
      result: z.object({ ...credentialSchema.shape, key: shownOnce }),
    },
    async (change, { body, caller }) => {
      const key = await createKey(change, caller, body);
      return { ...credentialView(key), key: key.secret };
    },
  ),

  readRoute(
    {
      ...onKeys,
      method: 'get',
      summary: 'List API keys',
      query: z.strictObject(paging),
      result: listSchema(credentialSchema),
    },
    async (reading, { query }) => listView(await listKeys(reading, query), credentialView),
  ),

  writeRoute(
    { ...onKey, method: 'patch', summary: "Set a key's scopes", body: z.strictObject({ scopes }) },
    async (change, { params, body, caller }) =>
      credentialView(await setKeyScopes(change, caller, { ...params, ...body })),
  ),

  writeRoute(
    { ...onKey, method: 'delete', summary: 'Revoke a key' },
    async (change, { params, caller }) =>
      credentialView(await revokeKey(change, caller, params.id)),
  ),

  writeRoute(
    {
      ...onTokens,
      method: 'post',
      summary: 'Issue a token to act as a member',
      body: tokenRequest,
      secrets: ['token'],
      status: 201,
      result: tokenSchema,
    },
    async (change, { params, body }) =>
      tokenView(await issueMemberToken(change, params.member, body.expiresIn)),
  ),

  writeRoute(
    {
      ...onTokens,
      method: 'delete',
      summary: "Revoke all of a member's tokens",
      own: true,
      result: z.object({ revoked: z.int() }),
    },
    async (change, { params }) => ({
      revoked: await revokeTokens(change, {
        memberId: (await findMember(change, params.member)).id,
      }),
    }),
  ),
];
