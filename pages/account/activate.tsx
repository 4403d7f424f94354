import { aboutWhatIsVisible } from '../../api/http/about.js';
import { hasRunOut } from '../../domain/seats/seat.js';
import { findMember } from '../../ledger/records/member.js';
import { findSeat, seatIdOf } from '../../ledger/records/seat.js';
import { claimSeat, openSeat } from '../../ledger/seats/claim-seat.js';
import { secretParams } from '../frame/inputs.js';
import { action, FOR_MEMBERS, page, type Page } from '../frame/page.js';
import { Card, Facts, Note } from '../parts/blocks.js';
import { Field, Form } from '../parts/form.js';
import { Site } from '../parts/layouts.js';
import { counted, named, TermDates } from '../parts/values.js';
import { mailLink, newcomer } from '../sign-in/sign-in.js';

const path = '/account/activate/:secret';
const params = secretParams;

const invitation = page(
  { path, open: true, params },
  async ({ params, reading, caller, services }) => {
    const seat = await services.ledger.write(caller.actor, (change) =>
      openSeat(change, params.secret),
    );
    const { term, days, codeExpiresAt } = seat;
    const here = `/account/activate/${seat.code}`;
    const free =
      seat.status === 'created' &&
      !hasRunOut(term, reading.now) &&
      !(codeExpiresAt && codeExpiresAt <= reading.now);
    if (!free) {
      return (
        <Site title="This link is no longer open" narrow>
          <Note tone="info">
            The seat has been taken or withdrawn, or has run out. If it was you who took it, it is
            in <a href="/account">your account</a>.
          </Note>
        </Site>
      );
    }
    const { name: giver } = await findMember(reading, term.memberId);
    return (
      <Site
        title="A place for you"
        lead={`${giver ?? 'One of our members'} is offering you a seat. It costs you nothing.`}
        narrow
      >
        <Card>
          <Facts
            of={{
              Membership: named(reading.config.plans, seat.planCode),
              Runs: days ? (
                `${counted(days, 'day')} from when you take it`
              ) : (
                <TermDates term={term} />
              ),
            }}
          />
          {caller.memberId ? (
            <Form action={here} submit="Take the seat" />
          ) : (
            <Form action={`${here}/link`} submit="Email me a link">
              <Field name="name" label="Your name" required />
              <Field
                name="email"
                label="Your email"
                type="email"
                required
                hint="We send a link to check that it is yours. You need no account yet."
              />
            </Form>
          )}
        </Card>
      </Site>
    );
  },
);

export const activationPages: Page[] = [
  invitation,
  action(
    { path, params, ...FOR_MEMBERS, about: aboutWhatIsVisible, on: invitation },
    async ({ params, write, caller }) => {
      await write((change) =>
        claimSeat(change, { code: params.secret, member: caller.memberId ?? '' }),
      );
      return { to: '/account', notice: 'The seat is yours.' };
    },
  ),
  action(
    { path: `${path}/link`, open: true, params, body: newcomer, on: invitation, costs: 'letter' },
    async (visit) => {
      const { code } = await findSeat(
        visit.reading,
        await seatIdOf(visit.reading, visit.params.secret),
      );
      return mailLink(visit, {
        ...visit.body,
        purpose: 'join',
        next: `/account/activate/${code}`,
      });
    },
  ),
];
