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
import { updateMember } from '../../ledger/members/update-member.js';
import { listPayments } from '../../ledger/payments/list-payments.js';
import { findMember, type Member } from '../../ledger/records/member.js';
import { nameOf, namesOf } from '../../ledger/reports/names.js';
import { standingsOf, type MemberStanding } from '../../ledger/reports/standing.js';
import { listSeats } from '../../ledger/seats/list-seats.js';
import { releaseSeat } from '../../ledger/seats/release-seat.js';
import { customerOf } from '../../ledger/stripe/customers.js';
import { ticked } from '../frame/inputs.js';
import { action, FOR_MEMBERS, page, type Page } from '../frame/page.js';
import { Card, Note, Table } from '../parts/blocks.js';
import { Button } from '../parts/form.js';
import { Site } from '../parts/layouts.js';
import { PaymentsTable, TermsTable } from '../parts/tables.js';
import { Money, named, OnDay, StandingBadge } from '../parts/values.js';
import { detailsCards } from './details.js';
import { owedCards } from './owed.js';

const own = { ...FOR_MEMBERS, about: aboutWhatIsVisible };

const account = page({ path: '/account', ...own }, async (visit) => {
  const { reading, caller, services } = visit;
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
  const until = access.until && <OnDay day={new Date(access.until.getTime() - 1)} />;

  return (
    <Site title={nameOf(me)} lead={`Member number ${me.number}`}>
      {me.left ? (
        <Note tone="info">
          {me.left === 'resigned'
            ? 'You have resigned.'
            : access.active
              ? 'The club has closed this membership.'
              : 'This membership has ended.'}{' '}
          {access.active && until && <>Your membership runs until {until}. </>}
          {me.left === 'resigned' && (
            <>
              You are welcome to <a href="/join">join again</a>.
            </>
          )}
        </Note>
      ) : !access.active ? (
        !isApplying(me) && (
          <Note tone="info">
            {mine?.standing === 'upcoming' ? (
              'Your membership starts later.'
            ) : (
              <>
                You have no membership of your own at the moment. <a href="/join">See the plans</a>.
              </>
            )}
          </Note>
        )
      ) : inGrace ? (
        <Note tone="warn">
          Your membership has ended, but stays open until {until} so that you can renew.
        </Note>
      ) : (
        <Note tone="good">You are a member{!until && ' for life'}. Thank you.</Note>
      )}
      {await owedCards(visit, me.id, applications)}
      {mine && mine.terms.length > 0 && <Terms title="Your membership" row={mine} now={now} />}
      {others
        .filter(({ member, terms, seated }) => terms.length > 0 || !(seated || isApplying(member)))
        .map((row) => (
          <Terms title={nameOf(row.member)} row={row} now={now} />
        ))}
      {await detailsCards(reading, me)}
      {held.length > 0 && (
        <Card title="Your seats">
          <Table
            rows={held}
            empty=""
            columns={{
              Seat: ({ planCode }) => named(config.plans, planCode),
              From: ({ term }) => names.get(term.memberId),
              '>': ({ id }) => (
                <Button action="/account/leave" hidden={{ seat: id }}>
                  Leave this seat
                </Button>
              ),
            }}
          />
        </Card>
      )}
      <Card
        title="Payments"
        aside={
          services.stripe &&
          customer && <Button action="/account/billing">Cards and invoices</Button>
        }
      >
        {me.credit > 0 && (
          <p>
            You have <Money amount={me.credit} /> of credit toward your next purchase.
          </p>
        )}
        <PaymentsTable
          rows={payments.data.filter(({ status }) => status !== 'void')}
          empty="No payments yet."
        />
      </Card>
      {!me.left && (
        <Card
          title="Reminders"
          aside={
            <Button action="/account/reminders" hidden={{ on: me.mailStop ? 'yes' : undefined }}>
              {me.mailStop ? 'Turn reminders on' : 'Turn reminders off'}
            </Button>
          }
        >
          <p>
            {me.mailStop ? 'We do not remind you' : `We remind you at ${me.email}`} when it is time
            to renew.
          </p>
        </Card>
      )}
    </Site>
  );
});

function Terms({ title, row, now }: { title: string; row: MemberStanding; now: Date }): VNode {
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
              Renew
            </a>
          )}
        </>
      }
    >
      <TermsTable
        rows={terms}
        base="/account"
        empty={`${nameOf(member)} has no term yet. Choose one under Plans.`}
      />
    </Card>
  );
}

export const accountPages: Page[] = [
  account,
  action({ path: '/account/billing', ...own, on: account }, async ({ services, caller }) => ({
    to: await billingPortalUrl(services, caller.memberId ?? '', `${services.publicUrl}/account`),
  })),
  action(
    { path: '/account/reminders', ...own, body: z.object({ on: ticked }), on: account },
    async ({ body, write, caller }) => {
      await write((change) =>
        updateMember(
          change,
          caller.memberId ?? '',
          { mailStop: body.on ? null : 'opted-out' },
          'Chosen on the account page',
        ),
      );
      return { to: '/account', notice: `Reminders are ${body.on ? 'on' : 'off'}.` };
    },
  ),
  action(
    {
      path: '/account/leave',
      ...FOR_MEMBERS,
      body: z.object({ seat: id }),
      about: ({ body }) => ({ seat: body.seat }),
      on: account,
    },
    async ({ body, write }) => {
      await write((change) => releaseSeat(change, body.seat, 'Left by the member'));
      return { to: '/account', notice: 'You have left the seat.' };
    },
  ),
];
