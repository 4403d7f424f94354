import { aboutWhatIsVisible } from '../../api/http/about.js';
import { hasRunOut } from '../../domain/seats/seat.js';
import { findMember } from '../../ledger/records/member.js';
import { findSeat, seatIdOf } from '../../ledger/records/seat.js';
import { claimSeat, openSeat } from '../../ledger/seats/claim-seat.js';
import { secretParams } from '../frame/inputs.js';
import { action, FOR_MEMBERS, page, type Page } from '../frame/page.js';
import { Card, Facts, linkTo, Note } from '../parts/blocks.js';
import { Field, Form } from '../parts/form.js';
import { Site } from '../parts/layouts.js';
import { named, TermDates } from '../parts/values.js';
import { mailLink, newcomer } from '../sign-in/sign-in.js';

const path = '/account/activate/:secret';
const params = secretParams;

const invitation = page(
  { path, open: true, params },
  async ({ t, params, reading, caller, services }) => {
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
        <Site title={t('invitation.closed')} narrow>
          <Note tone="info">{t.rich('invitation.gone', { link: linkTo('/account') })}</Note>
        </Site>
      );
    }
    const { name: giver } = await findMember(reading, term.memberId);
    return (
      <Site
        title={t('invitation.title')}
        lead={t('invitation.lead', { name: giver ?? t('invitation.someone') })}
        narrow
      >
        <Card>
          <Facts
            of={{
              [t('label.membership')]: named(reading.config.plans, seat.planCode),
              [t('label.runs')]: days ? t('invitation.days', { days }) : <TermDates term={term} />,
            }}
          />
          {caller.memberId ? (
            <Form action={here} submit={t('invitation.take')} />
          ) : (
            <Form action={`${here}/link`} submit={t('signIn.ask')}>
              <Field name="name" label={t('label.yourName')} required />
              <Field
                name="email"
                label={t('label.yourEmail')}
                type="email"
                required
                hint={t('invitation.emailHint')}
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
    async ({ t, params, write, caller }) => {
      await write((change) =>
        claimSeat(change, { code: params.secret, member: caller.memberId ?? '' }),
      );
      return { to: '/account', notice: t('invitation.taken') };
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
