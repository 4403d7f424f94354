// Members keep their own details up to date, and those of their household.
import type { VNode } from 'preact';
import { z } from 'zod';
import { aboutMember, aboutWhatIsVisible } from '../../api/http/about.js';
import { memberParams } from '../../api/http/inputs.js';
import { inFours } from '../../domain/check-digits.js';
import { email } from '../../domain/fields.js';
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
import { action, FOR_MEMBERS, page, type Page } from '../frame/page.js';
import { Card, Facts, Table } from '../parts/blocks.js';
import { changedIn, detailsIn, fieldFacts, FieldInputs, NameFields } from '../parts/details.js';
import { Button, Field, Fields, Form, Tick } from '../parts/form.js';
import { Site } from '../parts/layouts.js';
import { OnDay } from '../parts/values.js';

/** The fields that a member is shown: those asked of them, and any other that has a value. */
async function shownFields(reading: Reading, member: Member): Promise<AskedField[]> {
  const fields = fieldsSeenBy(reading.viewer, member, await fieldsFor(reading, member));
  return fields.filter(({ asked, code }) => asked || valueIn(member.fields, code) !== null);
}

const editable = (fields: AskedField[]): AskedField[] =>
  fields.filter(({ access }) => access === 'edit');

/** For the account's first page. */
export async function detailsCards(reading: Reading, me: Member): Promise<VNode> {
  const fields = await shownFields(reading, me);
  const household = await householdOf(reading, me.id);
  const contact = me.contactId && (await findMember(reading, me.contactId));
  const joinedOn = (await joinedDaysOf(reading, [me])).get(me.id);
  return (
    <>
      <Card
        title="Your details"
        aside={
          <a class="button plain" href="/account/people/me">
            Change your details
          </a>
        }
      >
        <Facts
          of={{
            Email: me.email,
            'Member since': joinedOn && <OnDay day={joinedOn} />,
            'Payment reference': inFours(me.paymentReference),
            'Your contact': contact && nameOf(contact),
          }}
        />
        <Facts of={fieldFacts(fields, me.fields)} />
      </Card>
      {!contact && !me.left && (
        <Card
          title="Your household"
          aside={
            <a class="button plain" href="/account/new-person">
              Add a child or partner
            </a>
          }
        >
          <Table
            rows={household}
            empty="Add those whose membership you look after. They need no email of their own."
            columns={{
              Name: (each) => <a href={`/account/people/${each.id}`}>{nameOf(each)}</a>,
              'Mail goes to': ({ email }) => email ?? 'You',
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

const person = page(onPerson, async ({ reading, params, caller }) => {
  const member = await findMember(reading, params.member);
  const fields = await shownFields(reading, member);
  const isMe = member.id === caller.memberId;
  return (
    <Site title={isMe ? 'Your details' : nameOf(member)} lead={`Member number ${member.number}`}>
      <Card>
        <Facts
          of={fieldFacts(
            fields.filter(({ access }) => access === 'read'),
            member.fields,
          )}
        />
        <Form submit="Save">
          <Fields>
            <NameFields member={member} required />
            {(isMe || !member.email) && (
              <Field
                tracked
                name="email"
                label="Email"
                type="email"
                value={member.email}
                hint={
                  isMe
                    ? 'A new one counts once you have opened the link that we send to it.'
                    : 'If they have one of their own. They confirm it by a link, and can then sign in.'
                }
              />
            )}
            <FieldInputs fields={editable(fields)} values={member.fields} asks />
          </Fields>
          {member.contactId && member.email && (
            <Tick
              name="leaves"
              label={isMe ? 'Leave my household' : 'Take them out of my household'}
              hint="Seats that were given stay."
            />
          )}
        </Form>
        {!isMe && (await isUnused(reading, member)) && (
          <Button action={`/account/people/${member.id}/remove`}>
            Remove: I added them by mistake
          </Button>
        )}
      </Card>
    </Site>
  );
});

const newPerson = page(
  { path: '/account/new-person', ...FOR_MEMBERS, about: aboutWhatIsVisible },
  async ({ reading }) => (
    <Site title="Add a child or partner" lead="Their mail comes to you, and you act for them.">
      <Card>
        <Form submit="Add to my household">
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
        contact: typed.leaves ? null : undefined,
      }),
      on: person,
    },
    async ({ params, body, caller, write }) => {
      const awaitsLink = await write(async (change) => {
        const member = await editAsMember(change, caller.memberId ?? '', params.member, body);
        requireAll(await fieldsFor(change, member), member);
        return !!body.email && emailKey(body.email) !== emailKey(member.email ?? '');
      });
      const more = awaitsLink
        ? ` A link is on its way to ${body.email}. The address counts once it is opened.`
        : '';
      return { to: '/account', notice: `The details were saved.${more}` };
    },
  ),

  action(
    { ...onPerson, path: `${onPerson.path}/remove`, on: person },
    async ({ params, write }) => {
      await write((change) => removeFromHousehold(change, params.member));
      return { to: '/account', notice: 'They were removed.' };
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
    async ({ body, caller, write }) => {
      const name = await write(async (change) => {
        const member = await addToHousehold(change, caller.memberId ?? '', body);
        requireAll(await fieldsFor(change), member);
        return nameOf(member);
      });
      return {
        to: '/account',
        notice: `${name} is in your household. You can give them a seat, or choose a plan for them.`,
      };
    },
  ),

  // A mail scanner fetches the link but presses no button.
  page(byLink, async ({ reading, params }) => {
    const { email, memberId } = await findLink(reading, params.secret, ['email']);
    return (
      <Site title="Confirm your email" narrow>
        <Card>
          <Form submit="Use this address">
            <p>
              From now on we will write to {email} about{' '}
              {nameOf(await findMember(reading, memberId ?? ''))}, and it will sign you in.
            </p>
          </Form>
        </Card>
      </Site>
    );
  }),
  action(byLink, async ({ services: { ledger }, params, cookies }) => {
    const { token } = await ledger.write('anyone', (change) => confirmEmail(change, params.secret));
    cookies.signIn(token, ledger.now());
    return { to: '/account', notice: 'Your email is confirmed.' };
  }),
];
