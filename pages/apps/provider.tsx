// Tenure's settings for oidc-provider, which does all of the protocol.
import type { Request, Response } from 'express';
import Provider, {
  interactionPolicy,
  type Configuration,
  type JWK,
  type KoaContextWithOIDC as Context,
} from 'oidc-provider';
import type { VNode } from 'preact';
import type { Services } from '../../api/http/services.js';
import { admits } from '../../domain/apps/app.js';
import type { Caller } from '../../domain/callers/permissions.js';
import { lookUpApp } from '../../ledger/apps/apps.js';
import { CLAIMS, claimsOf } from '../../ledger/apps/claims.js';
import { callerOf, hashOf } from '../../ledger/records/credentials.js';
import { signOut } from '../../ledger/sign-in/sign-in.js';
import { Cookies } from '../frame/cookies.js';
import { adapterFor, MEMBER_SCOPE, newGrantId, SCOPES } from './adapter.js';
import { AppError, SignedOut, SignOut } from './provider-pages.js';

export type Draw = (
  content: VNode,
  services: Services,
  request: Request,
  response: Response,
) => Promise<string>;

const HOUR = 3600;
const MONTH = 30 * 24 * HOUR;

function exchangeOf(context: Pick<Context, 'req' | 'res'>): [Request, Response] {
  // eslint-disable-next-line no-restricted-properties -- The provider reads its own input, with no guard of ours.
  return [context.req as Request, context.res as Response];
}

export function createProvider(services: Services, keys: JWK[], draw: Draw): Provider {
  const { ledger, log, publicUrl } = services;
  const cookiesOf = (context: Pick<Context, 'req' | 'res'>): Cookies =>
    new Cookies(...exchangeOf(context), publicUrl);
  const visitorOf = async (context: Pick<Context, 'req' | 'res'>): Promise<Caller | null> => {
    const { secret } = cookiesOf(context);
    return secret ? callerOf(ledger, secret) : null;
  };
  const show = async (context: Context, content: VNode): Promise<void> => {
    context.type = 'html';
    context.body = await draw(content, services, ...exchangeOf(context));
  };

  const provider: Provider = new Provider(publicUrl, {
    ...PROTOCOL,
    jwks: { keys },
    adapter: (kind) => adapterFor(ledger, kind),
    interactions: { policy: policy(), url: (_, { uid }) => `/account/apps/${uid}` },

    async findAccount({ oidc }, id, token) {
      const reading = await ledger.read();
      const [app, claimed] = [
        await lookUpApp(reading, oidc.client?.clientId ?? ''),
        await claimsOf(reading, id),
      ];
      if (!app || !claimed) return undefined;
      const isAdmitted = admits(claimed.access, app.groupCode);
      // With no token they are signing in, and are shown why they cannot.
      return isAdmitted || !token
        ? { accountId: id, isAdmitted, claims: () => claimed.claims }
        : undefined;
    },

    // Staff have vouched for the app, so the member is asked for no consent.
    async loadExistingGrant(context) {
      const { account, client, requestParamOIDCScopes } = context.oidc;
      const signIn = (await visitorOf(context))?.signIn;
      if (!signIn || !account?.isAdmitted) return undefined;
      const grant = new provider.Grant({
        accountId: account.accountId,
        clientId: client?.clientId,
      });
      grant.jti = newGrantId(signIn.id);
      grant.addOIDCScope([...requestParamOIDCScopes].join(' '));
      await grant.save();
      return grant;
    },

    renderError(context, { error, error_description: cause = error }) {
      // An owner can then see the letter by which it differs.
      const asked = context.query[/^\w*redirect_uri/.exec(cause)?.[0] ?? ''];
      const sent = typeof asked === 'string' && URL.canParse(asked) && !/\s/.test(asked);
      return show(context, <AppError cause={sent ? `${cause}: ${asked}` : cause} />);
    },
    features: {
      ...PROTOCOL.features,
      rpInitiatedLogout: {
        logoutSource: (context, form) => show(context, <SignOut form={form} />),
        postLogoutSuccessSource: (context) => show(context, <SignedOut />),
      },
    },
  });

  // The member's cookie is the only session. The provider's follows it at every request.
  const storedSession = provider.Session.get.bind(provider.Session);
  provider.Session.get = async (context) => {
    const [session, visitor] = [await storedSession(context), await visitorOf(context)];
    const loginTs = visitor?.signIn && Math.floor(visitor.signIn.at.getTime() / 1000);
    if (session.accountId !== visitor?.memberId) session.authorizations = undefined;
    return Object.assign(session, { accountId: visitor?.memberId, loginTs });
  };
  provider.use(async (context: Context, next) => {
    await next();
    const confirmed = context.path === '/oidc/sign-out/confirm' && context.status === 303;
    const cookies = cookiesOf(context);
    const { secret } = cookies;
    if (!confirmed || !secret) return;
    await ledger.write('anyone', (change) => signOut(change, secret));
    cookies.signOut();
  });

  // What the client has for a secret is its hash, so the time taken tells nothing.
  provider.Client.prototype.compareClientSecret = function (
    this: { clientSecret?: string },
    given,
  ) {
    return hashOf(given) === this.clientSecret;
  };
  provider.proxy = true;
  provider.on('server_error', (_, error) =>
    log.error({ err: error }, 'A sign-in to an app failed'),
  );
  // The app is told only that it failed, which does not help whoever sets it up.
  provider.on('grant.error', ({ oidc }, { error, error_detail: detail }) =>
    log.info({ app: oidc.client?.clientId, error, detail }, 'An app was refused a token'),
  );
  return provider;
}

const PROTOCOL: Configuration = {
  routes: {
    authorization: '/oidc/authorize',
    token: '/oidc/token',
    userinfo: '/oidc/userinfo',
    jwks: '/oidc/keys',
    revocation: '/oidc/revoke',
    end_session: '/oidc/sign-out',
  },
  responseTypes: ['code'],
  clientAuthMethods: ['client_secret_basic', 'client_secret_post', 'none'],
  allowOmittingSingleRegisteredRedirectUri: false,
  pkce: { required: (_, client) => client.clientAuthMethod === 'none' },
  clientBasedCORS: (_, origin, client) =>
    !!client.redirectUris?.some((uri) => new URL(uri).origin === origin),
  scopes: [...SCOPES, MEMBER_SCOPE],
  extraParams: {
    // The provider drops it without `prompt=consent`, and then refuses a refresh that names it.
    scope({ query, oidc: { params } }, scope = '') {
      if (params && String(query.scope).split(' ').includes('offline_access'))
        params.scope = [...new Set([...scope.split(' '), 'offline_access'])].join(' ');
    },
  },
  claims: CLAIMS,
  // Some apps read claims only from the ID token.
  conformIdTokenClaims: false,
  issueRefreshToken: () => true,
  expiresWithSession: () => false,
  ttl: {
    ...{
      AuthorizationCode: 60,
      AccessToken: HOUR,
      IdToken: HOUR,
      Interaction: HOUR,
      Session: HOUR,
    },
    ...{ Grant: MONTH, RefreshToken: MONTH },
  },
  cookies: {
    names: {
      session: 'tenure_oidc',
      interaction: 'tenure_oidc_step',
      resume: 'tenure_oidc_resume',
    },
  },
  features: {
    devInteractions: { enabled: false },
    dPoP: { enabled: false },
    pushedAuthorizationRequests: { enabled: false },
    resourceIndicators: { enabled: false },
    revocation: {
      enabled: true,
      allowedPolicy: (_, client, token) => token.clientId === client.clientId,
    },
  },
};

function policy(): interactionPolicy.Prompt[] {
  const prompts = interactionPolicy.base();
  // Some apps always send it, and a browser has only one account to choose from.
  const choice = new interactionPolicy.Prompt({ name: 'select_account', requestable: true });
  choice.checks.clear();
  prompts.add(choice);
  const consent = prompts.get('consent');
  consent?.checks.clear();
  consent?.checks.add(
    new interactionPolicy.Check(
      'not_admitted',
      'this person may not use the app',
      'access_denied',
      ({ oidc }) => !oidc.account?.isAdmitted,
    ),
  );
  return prompts;
}
