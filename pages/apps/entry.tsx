// Where an app or a guarded site sends someone who is not in yet.
import type { VNode } from 'preact';
import { z } from 'zod';
import { admits } from '../../domain/apps/app.js';
import { code, email, line } from '../../domain/fields.js';
import { groupRulesOf } from '../../domain/groups/answer.js';
import { Refusal } from '../../domain/refusal.js';
import { readAccess } from '../../ledger/access/read-access.js';
import { lookUpApp } from '../../ledger/apps/apps.js';
import { findSite, issueTicket } from '../../ledger/apps/site-passes.js';
import { keyOf, lookUpAppToken } from '../../ledger/records/app-token.js';
import { findMember, isGone } from '../../ledger/records/member.js';
import { standingsOf } from '../../ledger/reports/standing.js';
import { secretParams } from '../frame/inputs.js';
import { address, page, type Page, type Visit } from '../frame/page.js';
import { Card } from '../parts/blocks.js';
import { Site } from '../parts/layouts.js';
import { AskForLink } from '../sign-in/sign-in.js';

interface Entry {
  name: string;
  group?: string | null;
  /** This page, to come back to. */
  here: string;
  /** The email that the app expects. */
  guess?: string;
}

function signInFirst({ t }: Visit, { name, here, guess }: Entry): VNode {
  return (
    <Site title={t('apps.signIn', { app: name })} lead={t('signIn.lead')} narrow>
      <AskForLink home="/account" next={here} guess={guess} />
    </Site>
  );
}

/** Null for someone who may come in. */
async function whyNot(
  visit: Visit,
  memberId: string,
  { name: app, group, here }: Entry,
): Promise<VNode | null> {
  const { t, reading, services, response } = visit;
  const { now: at } = reading;
  const access = await readAccess(services.ledger, memberId, { at, group: group ?? undefined });
  if (admits(access, group)) return null;

  const member = await findMember(reading, memberId);
  // Not as the member, who cannot see the term that their seat was on.
  const [row] = await standingsOf(await services.ledger.read(), { at }, [member]);
  const [last] = row?.terms ?? [];
  const isWaiting = row?.standing === 'upcoming';
  const hasLapsed = !access.active && !isWaiting && (!!last || row?.standing === 'lapsed');
  // Renewing helps only if the plan gives the group.
  const overdue = access.reasons.filter(
    ({ plan, inGrace }) =>
      inGrace &&
      plan &&
      groupRulesOf(reading.config)
        .grantsOf(plan)
        .some((grant) => grant.group === group),
  );
  const term = hasLapsed ? last?.id : overdue.find(({ seat }) => !seat)?.term;
  const renewal = term && !member.left && `/account/terms/${term}`;
  const isBySeat = !term && (hasLapsed || overdue.length > 0);
  const words =
    overdue.length > 0
      ? 'apps.inGrace'
      : access.active
        ? 'apps.notInGroup'
        : isWaiting
          ? 'account.startsLater'
          : hasLapsed
            ? 'apps.lapsed'
            : 'apps.noMember';
  response.status(403);
  return (
    <Site
      title={t('apps.refused', { app })}
      lead={member.email && t('apps.signedInAs', { email: member.email })}
      narrow
    >
      <Card>
        <p>{t(words, { app })}</p>
        {isBySeat && <p>{t('apps.bySeat')}</p>}
        <div class="row">
          {!isGone(member) && !isWaiting && (
            <a class="button" href={renewal || '/join'}>
              {t(renewal ? 'renew.submit' : 'apps.seePlans')}
            </a>
          )}
          <a class="button plain" href={here}>
            {t('apps.tryAgain')}
          </a>
        </div>
      </Card>
      <p>
        <a href={address('/account/sign-in', { next: here })}>{t('apps.otherEmail')}</a>
      </p>
    </Site>
  );
}

/** What this page needs of a request that the provider has put by. */
interface Interaction {
  iat: number;
  params: Record<string, string>;
  prompt: { reasons: string[] };
}

const wanted = z.object({
  to: line(2000).regex(/^https?:/, 'must be a web address'),
  state: line(100),
  group: code.optional(),
});

export const entryPages: Page[] = [
  // The request is made again, not resumed: so it can go on in whichever browser the link opened,
  // and its answer goes to no other.
  page({ path: '/account/apps/:secret', open: true, params: secretParams }, async (visit) => {
    const { reading, caller, params } = visit;
    const stored = await lookUpAppToken(reading, keyOf('Interaction', params.secret));
    if (!stored)
      throw new Refusal(
        'missing',
        'sign_in_expired',
        'This sign-in took too long. Go back to the app and start again.',
      );
    const { iat, params: asked, prompt } = JSON.parse(stored.payload) as Interaction;
    const app = await lookUpApp(reading, asked.client_id ?? '');
    if (!app)
      throw new Refusal('missing', 'app_deleted', 'This app no longer signs in with the club.');
    const entry = {
      name: app.name,
      group: app.groupCode,
      here: `/account/apps/${params.secret}`,
      guess: email.safeParse(asked.login_hint).data,
    };

    const { memberId, signIn } = caller;
    const wantsFresh = prompt.reasons.some(
      (reason) => !['no_session', 'not_admitted'].includes(reason),
    );
    if (!memberId || !signIn || (wantsFresh && signIn.at.getTime() < iat * 1000))
      return signInFirst(visit, entry);
    return (
      (await whyNot(visit, memberId, entry)) ?? {
        to: address('/oidc/authorize', {
          ...asked,
          prompt: asked.prompt?.replace('login', '').trim(),
        }),
      }
    );
  }),

  page({ path: '/account/visit', open: true, query: wanted }, async (visit) => {
    const { reading, caller, query, response, write } = visit;
    const app = await findSite(reading, query.to);
    const { group } = query;
    // Before a link is asked for, so that whoever misspelt it sees that at their first look.
    if (group && !reading.config.groups.some(({ code }) => code === group))
      throw Refusal.missing('group', group);
    const entry = { name: app.name, group, here: address('/account/visit', query) };
    const { memberId, signIn } = caller;
    if (!memberId || !signIn) return signInFirst(visit, entry);
    const refusal = await whyNot(visit, memberId, entry);
    if (refusal) return refusal;

    const ticket = await write((change) => issueTicket(change, app, query.state, signIn.id));
    const { pathname, search } = new URL(query.to);
    response.redirect(
      303,
      `${app.site}${pathname}${search}${search ? '&' : '?'}tenure_ticket=${ticket}`,
    );
    return null;
  }),
];
