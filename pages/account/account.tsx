import type { VNode } from 'preact';
import { z } from 'zod';
import { aboutWhatIsVisible } from '../../api/http/about.js';
import { id } from '../../api/http/inputs.js';
import { billingPortalUrl } from '../../billing/selling.js';
import { OPEN_STATES } from '../../domain/applications/application.js';
import { collectingUntil, givesAccess } from '../../domain/terms/term.js';
import { readAccess } from '../../ledger/access/read-access.js';
import { listApplications } from '../../ledger/applications/list-applications.js';
import { dependantsOf } from '../../ledger/members/household.js';
import { listPayments } from '../../ledger/payments/list-payments.js';
import { findMember, type Member } from '../../ledger/records/member.js';
import { nameOf, namesOf } from '../../ledger/reports/names.js';
import { standingsOf, type MemberStanding } from '../../ledger/reports/standing.js';
import { listSeats } from '../../ledger/seats/list-seats.js';
import { releaseSeat } from '../../ledger/seats/release-seat.js';
import { customerOf } from '../../ledger/stripe/customers.js';
import { usePage } from '../frame/context.js';
import { action, FOR_MEMBERS, page, type Page } from '../frame/page.js';
import { Card, linkTo, Note, Table } from '../parts/blocks.js';
import { Button } from '../parts/form.js';
import { Site } from '../parts/layouts.js';
import { PaymentsTable, TermsTable } from '../parts/tables.js';
import { named, OnDay, StandingBadge } from '../parts/values.js';
import { detailsCards } from './details.js';
import { mailChoiceActions, MailChoices } from './mail-choices.js';
import { owedCards } from './owed.js';

const own = { ...FOR_MEMBERS, about: aboutWhatIsVisible };

const account = page({ path: '/account', ...own }, async (visit) => {
  const { t, reading, caller, services } = visit;
  const { now, config } = reading;
  const me = await findMember(reading, caller.memberId ?? '');
  const [[mine, ...others], access, payments, { data: seats }, customer] = await Promise.all([
    dependantsOf(reading, me.id).then((dependants) =>
      standingsOf(reading, { at: now }, [me, ...dependants]),
    ),
    readAccess(services.ledger, me.id, { at: now }),
    listPayments(reading, {}, { limit: 50, order: 'newest' }),
    listSeats(reading, { member: me.id, status: 'accepted' }, { limit: 50, order: 'newest' }),
    customerOf(reading, me.id),
  ]);
  const held = seats.filter(({ id }) => access.reasons.some(({ seat }) => seat === id));
  const names = await namesOf(
    reading,
    held.map(({ term }) => term.memberId),
  );
  const inGrace =
    access.active && access.reasons.filter(({ term }) => term).every((reason) => reason.inGrace);
  const { data: applications } = await listApplications(
    reading,
    { state: [...OPEN_STATES] },
    { limit: 20 },
  );
  const isApplying = ({ id }: Member): boolean =>
    applications.some(({ applicants }) => applicants.some(({ memberId }) => memberId === id));
  const cards = [mine, ...others.filter(({ member }) => member.contactId === me.id)].filter(
    (row) => row?.standing === 'active' || row?.standing === 'grace',
  ).length;
  const until = access.until && <OnDay day={new Date(access.until.getTime() - 1)} />;

  return (
    <Site
      title={nameOf(me)}
      lead={t('account.number', { number: me.number })}
      actions={
        cards > 0 && (
          <a class="button plain" href="/account/cards">
            {t('card.title', { count: cards })}
          </a>
        )
      }
    >
      {me.left ? (
        <Note tone="info">
          {me.left === 'resigned'
            ? t('account.resigned')
            : access.active
              ? t('account.closed')
              : t('account.ended')}{' '}
          {access.active && until && <>{t.rich('account.runsUntil', { until })} </>}
          {me.left === 'resigned' && t.rich('account.joinAgain', { link: linkTo('/join') })}
        </Note>
      ) : !access.active ? (
        !isApplying(me) && (
          <Note tone="info">
            {mine?.standing === 'upcoming'
              ? t('account.startsLater')
              : t.rich('account.none', { link: linkTo('/join') })}
          </Note>
        )
      ) : inGrace ? (
        <Note tone="warn">{t.rich('account.inGrace', { until })}</Note>
      ) : (
        <Note tone="good">{t(until ? 'account.member' : 'account.memberForLife')}</Note>
      )}
      {await owedCards(visit, me.id, applications)}
      {mine && mine.terms.length > 0 && (
        <Terms title={t('account.membership')} row={mine} now={now} />
      )}
      {others
        .filter(({ member, terms, seated }) => terms.length > 0 || !(seated || isApplying(member)))
        .map((row) => (
          <Terms title={nameOf(row.member)} row={row} now={now} />
        ))}
      {await detailsCards(visit, me)}
      {held.length > 0 && (
        <Card title={t('account.seats')}>
          <Table
            rows={held}
            empty=""
            columns={{
              [t('label.seat')]: ({ planCode }) => named(config.plans, planCode),
              [t('label.from')]: ({ term }) => names.get(term.memberId),
              '>': ({ id }) => (
                <Button action="/account/leave" hidden={{ seat: id }}>
                  {t('account.leaveSeat')}
                </Button>
              ),
            }}
          />
        </Card>
      )}
      <Card
        title={t('payments.title')}
        aside={
          services.stripe &&
          customer && <Button action="/account/billing">{t('payments.billing')}</Button>
        }
      >
        {me.credit > 0 && (
          <p>
            {t('payments.credit', { amount: t.money(me.credit, config.organisation.currency) })}
          </p>
        )}
        <PaymentsTable
          rows={payments.data.filter(({ status }) => status !== 'void')}
          empty={t('payments.none')}
        />
      </Card>
      {!me.left && <MailChoices member={me} />}
    </Site>
  );
});

function Terms({ title, row, now }: { title: string; row: MemberStanding; now: Date }): VNode {
  const { t } = usePage();
  const { member, terms } = row;
  const last = terms.find(
    (term) =>
      !term.followed &&
      term.endsAt &&
      (collectingUntil(term) ?? now) <= now &&
      (givesAccess(term, now) || term === terms[0]),
  );
  return (
    <Card
      title={title}
      aside={
        <>
          <StandingBadge row={row} />
          {last && !member.left && (
            <a class="button" href={`/account/terms/${last.id}`}>
              {t('renew.submit')}
            </a>
          )}
        </>
      }
    >
      <TermsTable
        rows={terms}
        base="/account"
        empty={t('account.noTerm', { name: nameOf(member) })}
      />
    </Card>
  );
}

export const accountPages: Page[] = [
  account,
  ...mailChoiceActions(account),
  action({ path: '/account/billing', ...own, on: account }, async ({ services, caller }) => ({
    to: await billingPortalUrl(services, caller.memberId ?? '', `${services.publicUrl}/account`),
  })),
  action(
    {
      path: '/account/leave',
      ...FOR_MEMBERS,
      body: z.object({ seat: id }),
      about: ({ body }) => ({ seat: body.seat }),
      on: account,
    },
    async ({ t, body, write }) => {
      await write((change) => releaseSeat(change, body.seat, 'Left by the member'));
      return { to: '/account', notice: t('account.leftSeat') };
    },
  ),
];
