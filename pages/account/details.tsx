// Members keep their own details up to date, and those of their household.
import type { VNode } from 'preact';
import { z } from 'zod';
import { aboutMember, aboutWhatIsVisible } from '../../api/http/about.js';
import { memberParams } from '../../api/http/inputs.js';
import { inFours } from '../../domain/check-digits.js';
import { email } from '../../domain/fields.js';
import { locale } from '../../domain/languages/locale.js';
import { translatorFor } from '../../domain/languages/translator.js';
import { emailKey } from '../../domain/people/email.js';
import { missingFrom, valueIn } from '../../domain/people/field-values.js';
import { Refusal } from '../../domain/refusal.js';
import { fieldsFor, fieldsSeenBy, type AskedField } from '../../ledger/members/fields.js';
import { householdOf } from '../../ledger/members/household.js';
import { addToHousehold } from '../../ledger/members/own-details.js';
import { isUnused, removeFromHousehold } from '../../ledger/people/remove-from-household.js';
import { joinedDaysOf } from '../../ledger/records/joined.js';
import type { Reading } from '../../ledger/records/ledger.js';
import { findMember, type Member } from '../../ledger/records/member.js';
import { nameOf } from '../../ledger/reports/names.js';
import { confirmEmail, editAsMember } from '../../ledger/sign-in/change-email.js';
import { findLink } from '../../ledger/sign-in/links.js';
import { secretParams } from '../frame/inputs.js';
import { action, FOR_MEMBERS, page, type Page, type Visit } from '../frame/page.js';
import { Card, Facts, Table } from '../parts/blocks.js';
import { changedIn, detailsIn, fieldFacts, FieldInputs, NameFields } from '../parts/details.js';
import { Button, Field, Fields, Form, Tick } from '../parts/form.js';
import { LocaleField } from '../parts/languages.js';
import { Site } from '../parts/layouts.js';
import { OnDay } from '../parts/values.js';
import { signInHere } from '../sign-in/sign-in-here.js';

/** The fields that a member is shown: those asked of them, and any other that has a value. */
async function shownFields(reading: Reading, member: Member): Promise<AskedField[]> {
  const fields = fieldsSeenBy(reading.viewer, member, await fieldsFor(reading, member));
  return fields.filter(({ asked, code }) => asked || valueIn(member.fields, code) !== null);
}

const editable = (fields: AskedField[]): AskedField[] =>
  fields.filter(({ access }) => access === 'edit');

/** For the account's first page. */
export async function detailsCards({ t, reading }: Visit, me: Member): Promise<VNode> {
  const fields = await shownFields(reading, me);
  const household = await householdOf(reading, me.id);
  const contact = me.contactId && (await findMember(reading, me.contactId));
  const joinedOn = (await joinedDaysOf(reading, [me])).get(me.id);
  return (
    <>
      <Card
        title={t('details.title')}
        aside={
          <a class="button plain" href="/account/people/me">
            {t('details.change')}
          </a>
        }
      >
        <Facts
          of={{
            [t('label.email')]: me.email,
            [t('details.since')]: joinedOn && <OnDay day={joinedOn} />,
            [t('details.reference')]: inFours(me.paymentReference),
            [t('details.contact')]: contact && nameOf(contact),
          }}
        />
        <Facts of={fieldFacts(fields, me.fields, t)} />
      </Card>
      {!contact && !me.left && (
        <Card
          title={t('household.title')}
          aside={
            <a class="button plain" href="/account/new-person">
              {t('household.add')}
            </a>
          }
        >
          <Table
            rows={household}
            empty={t('household.empty')}
            columns={{
              [t('label.name')]: (each) => (
                <a href={`/account/people/${each.id}`}>{nameOf(each)}</a>
              ),
              [t('household.mailTo')]: ({ email }) => email ?? t('household.you'),
            }}
          />
        </Card>
      )}
    </>
  );
}

const onPerson = {
  path: '/account/people/:member',
  ...FOR_MEMBERS,
  params: memberParams,
  about: aboutMember,
};

const person = page(onPerson, async ({ t, reading, params, caller }) => {
  const member = await findMember(reading, params.member);
  const fields = await shownFields(reading, member);
  const isMe = member.id === caller.memberId;
  return (
    <Site
      title={isMe ? t('details.title') : nameOf(member)}
      lead={t('account.number', { number: member.number })}
    >
      <Card>
        <Facts
          of={fieldFacts(
            fields.filter(({ access }) => access === 'read'),
            member.fields,
            t,
          )}
        />
        <Form submit={t('details.save')}>
          <Fields>
            <NameFields member={member} required />
            {(isMe || !member.email) && (
              <Field
                tracked
                name="email"
                label={t('label.email')}
                type="email"
                value={member.email}
                hint={isMe ? t('details.ownEmail') : t('details.theirEmail')}
              />
            )}
            {member.email && (
              <LocaleField tracked value={member.locale} none={t('details.clubLanguage')} />
            )}
            <FieldInputs fields={editable(fields)} values={member.fields} asks />
          </Fields>
          {member.contactId && member.email && (
            <Tick
              name="leaves"
              label={isMe ? t('household.leave') : t('household.takeOut')}
              hint={t('household.seatsStay')}
            />
          )}
        </Form>
        {!isMe && (await isUnused(reading, member)) && (
          <Button action={`/account/people/${member.id}/remove`}>{t('household.remove')}</Button>
        )}
      </Card>
    </Site>
  );
});

const newPerson = page(
  { path: '/account/new-person', ...FOR_MEMBERS, about: aboutWhatIsVisible },
  async ({ t, reading }) => (
    <Site title={t('household.add')} lead={t('household.lead')}>
      <Card>
        <Form submit={t('household.submit')}>
          <Fields>
            <NameFields required />
            <FieldInputs
              fields={editable(await fieldsFor(reading)).filter(({ asked }) => asked)}
              asks
            />
          </Fields>
        </Form>
      </Card>
    </Site>
  ),
);

function requireAll(fields: AskedField[], { fields: values }: Member): void {
  const faults = missingFrom(values, editable(fields)).map(({ code }) => ({
    field: `fields.${code}`,
    message: 'is required',
  }));
  if (faults.length > 0) throw Refusal.malformed('invalid_request', faults);
}

const byLink = { path: '/account/new-email/:secret', open: true, params: secretParams } as const;

export const detailsPages: Page[] = [
  person,
  action(
    {
      ...onPerson,
      body: (typed, reading) => ({
        ...detailsIn(typed, reading),
        ...changedIn(z.object({ email: email.optional() }), typed),
        // Someone with no email is not asked, as they get neither pages nor letters.
        ...((typed.locale ?? typed['was:locale']) &&
          changedIn(z.object({ locale: locale.nullable().default(null) }), typed)),
        contact: typed.leaves ? null : undefined,
      }),
      on: person,
    },
    async ({ t, params, body, caller, write, reading, cookies }) => {
      const awaitsLink = await write(async (change) => {
        const member = await editAsMember(change, caller.memberId ?? '', params.member, body);
        requireAll(await fieldsFor(change, member), member);
        return !!body.email && emailKey(body.email) !== emailKey(member.email ?? '');
      });
      const switches = body.locale !== undefined && params.member === caller.memberId;
      const next = switches ? translatorFor(reading.config.organisation, body.locale) : t;
      // Or what this browser once chose would outlast a return to the club's language.
      if (switches) cookies.forgetLanguage();
      return {
        to: '/account',
        notice: awaitsLink
          ? next('details.savedWithLink', { email: body.email })
          : next('details.saved'),
      };
    },
  ),

  action(
    { ...onPerson, path: `${onPerson.path}/remove`, on: person },
    async ({ t, params, write }) => {
      await write((change) => removeFromHousehold(change, params.member));
      return { to: '/account', notice: t('household.removed') };
    },
  ),

  newPerson,
  action(
    {
      path: newPerson.path,
      ...FOR_MEMBERS,
      about: aboutWhatIsVisible,
      body: detailsIn,
      on: newPerson,
    },
    async ({ t, body, caller, write }) => {
      const name = await write(async (change) => {
        const member = await addToHousehold(change, caller.memberId ?? '', body);
        requireAll(await fieldsFor(change), member);
        return nameOf(member);
      });
      return {
        to: '/account',
        notice: t('household.added', { name }),
      };
    },
  ),

  // A mail scanner fetches the link but presses no button.
  page(byLink, async ({ t, reading, params }) => {
    const { email, memberId } = await findLink(reading, params.secret, ['email']);
    return (
      <Site title={t('newEmail.title')} narrow>
        <Card>
          <Form submit={t('newEmail.submit')}>
            <p>
              {t('newEmail.text', {
                email,
                name: nameOf(await findMember(reading, memberId ?? '')),
              })}
            </p>
          </Form>
        </Card>
      </Site>
    );
  }),
  action(byLink, async (visit) => {
    const { t, services, params } = visit;
    const { token } = await services.ledger.write('anyone', (change) =>
      confirmEmail(change, params.secret),
    );
    await signInHere(visit, token);
    return { to: '/account', notice: t('newEmail.done') };
  }),
];
