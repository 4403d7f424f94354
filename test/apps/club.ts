import * as openid from 'openid-client';
import { openOffice } from '../support/office.js';
import { configWith, plan } from '../support/plans.js';
import { Visitor } from '../support/visitor.js';

export const CONFIG = configWith(
  [
    plan('annual', { name: 'Annual' }),
    plan('social', { name: 'Social' }),
    plan('life', { name: 'Life', term: { kind: 'lifetime' }, grace: 'P0D' }),
    plan('family', { name: 'Family', seats: [{ plan: 'annual', count: 2 }] }),
  ],
  {
    groups: [
      { code: 'members', name: 'Members' },
      { code: 'committee', name: 'Committee' },
    ],
    grants: ['annual', 'life', 'family'].map((plan) => ({ plan, group: 'members' })),
  },
);

export const CALLBACK = 'https://forum.example.org/callback';

/** On the real clock, which is the one that other programs check tokens by. */
export async function openClub(services = {}) {
  const club = await openOffice(CONFIG, services);
  club.on(new Date().toISOString());
  return Object.assign(club, {
    /** Adds someone with a term, and gives their record with it. */
    async person(name: string, plan = 'annual') {
      const member = await club.get(`members/${await club.member(name)}`);
      return { ...member, term: await club.buy(member.id, plan) };
    },
    async linkTo(email: string) {
      const [letter] = (await club.letters()).filter(
        ({ to, text }) => to === email && text.includes('/sign-in/'),
      );
      return /http\S+\/sign-in\/\S+/.exec(letter.text)[0];
    },
  });
}

/** Follows redirects as far as they stay with the club. */
export async function follow(visitor: Visitor, first) {
  let answer = await first;
  while (answer.to && new URL(answer.to, visitor.url).origin === visitor.url)
    answer = await visitor.get(answer.to);
  return answer;
}

export function askForLink(visitor: Visitor, { html }, email: string) {
  const next = /name="next" value="([^"]+)"/.exec(html)[1].replaceAll('&amp;', '&');
  return visitor.post('/account/sign-in', { email, next });
}

/** A client that is not ours. */
export async function register(club, details = {}, authentication: any = openid.ClientSecretBasic) {
  const app = await club.post('apps', { name: 'Forum', redirectUris: [CALLBACK], ...details });
  const discover = () =>
    openid.discovery(
      new URL(club.url),
      app.clientId,
      undefined,
      app.clientSecret ? authentication(app.clientSecret) : openid.None(),
      {
        execute: [openid.allowInsecureRequests, openid.enableNonRepudiationChecks],
      },
    );
  const config = await discover();
  const [state, verifier] = [openid.randomState(), openid.randomPKCECodeVerifier()];
  const challenge = await openid.calculatePKCECodeChallenge(verifier);
  const begin = (visitor: Visitor, params = {}) => {
    const asked = {
      redirect_uri: CALLBACK,
      scope: 'openid email profile',
      state,
      code_challenge: challenge,
      code_challenge_method: 'S256',
      ...params,
    };
    return follow(visitor, visitor.get(openid.buildAuthorizationUrl(config, asked).href));
  };
  const finish = ({ to }) =>
    openid.authorizationCodeGrant(config, new URL(to), {
      expectedState: state,
      pkceCodeVerifier: verifier,
    });
  return {
    ...app,
    config,
    begin,
    finish,
    signIn: async (visitor: Visitor, params = {}) => finish(await begin(visitor, params)),
    refresh: (tokens) => openid.refreshTokenGrant(config, tokens.refresh_token),
    userInfo: (tokens) =>
      openid.fetchUserInfo(config, tokens.access_token, openid.skipSubjectCheck),
    /** Whether each of the two still works. */
    async works(tokens) {
      const tried = [
        await Promise.allSettled([this.userInfo(tokens)]),
        await Promise.allSettled([this.refresh(tokens)]),
      ];
      return tried.map(([{ status, reason }]: any) =>
        status === 'fulfilled' ? true : reason.status,
      );
    },
  };
}
