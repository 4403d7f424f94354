// Where oidc-provider keeps things. Only hashes of its codes and tokens are stored.
import { randomUUID } from 'node:crypto';
import { errors, type Adapter, type AdapterPayload } from 'oidc-provider';
import { lookUpApp, type App } from '../../ledger/apps/apps.js';
import { CLAIMS } from '../../ledger/apps/claims.js';
import {
  dropAppTokens,
  keyOf,
  lookUpAppToken,
  spendAppToken,
  storeAppToken,
} from '../../ledger/records/app-token.js';
import type { Ledger } from '../../ledger/records/ledger.js';

export const SCOPES = [...Object.keys(CLAIMS), 'offline_access'];
export const MEMBER_SCOPE = 'member';

/** It names the sign-in that the grant begins under. Codes and tokens take theirs from the grant. */
export function newGrantId(signInId: string): string {
  return `${signInId}/${randomUUID()}`;
}

export function adapterFor(ledger: Ledger, kind: string): Adapter {
  const nothing = (): Promise<undefined> => Promise.resolve(undefined);
  return {
    async upsert(id, { jti, ...payload }, seconds = 0) {
      const grantId = kind === 'Grant' ? id : kind === 'Interaction' ? undefined : payload.grantId;
      const reading = await ledger.read();
      const signInId =
        kind === 'Grant'
          ? id.split('/')[0]
          : grantId && (await lookUpAppToken(reading, keyOf('Grant', grantId)))?.signInId;
      if (grantId && !signInId) throw new errors.InvalidGrant('the sign-in has just ended');
      await storeAppToken(reading, keyOf(kind, id), {
        ...{ payload, seconds, grantId, signInId, appId: payload.clientId },
        isMemberToken: kind === 'AccessToken' && !!payload.scope?.split(' ').includes(MEMBER_SCOPE),
      });
    },

    async find(id) {
      const reading = await ledger.read();
      if (kind === 'Client') {
        const app = await lookUpApp(reading, id);
        return app && !app.site ? clientOf(app) : undefined;
      }
      const token = await lookUpAppToken(reading, keyOf(kind, id));
      if (!token) return undefined;
      return {
        ...(JSON.parse(token.payload) as AdapterPayload),
        jti: id,
        consumed: token.usedAt ?? undefined,
      };
    },

    async consume(id) {
      if (!(await spendAppToken(await ledger.read(), keyOf(kind, id))))
        throw new errors.InvalidGrant('it was used twice at once');
    },

    destroy: async (id) => dropAppTokens(await ledger.read(), { key: keyOf(kind, id) }),
    revokeByGrantId: async (grantId) => dropAppTokens(await ledger.read(), { grantId }),

    // For features that are off: tokens that end with the provider's session, and the device flow.
    findByUid: nothing,
    findByUserCode: nothing,
  };
}

function clientOf({
  id,
  name,
  secretHash,
  redirectUris,
  signOutUris,
  actsAsMember,
}: App): AdapterPayload {
  return {
    client_id: id,
    client_name: name,
    client_secret: secretHash ?? undefined,
    token_endpoint_auth_method: secretHash ? 'client_secret_basic' : 'none',
    redirect_uris: redirectUris,
    post_logout_redirect_uris: signOutUris,
    grant_types: ['authorization_code', 'refresh_token'],
    scope: [...SCOPES, ...(actsAsMember ? [MEMBER_SCOPE] : [])].join(' '),
    require_auth_time: true,
  };
}
