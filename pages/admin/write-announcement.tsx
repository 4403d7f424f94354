import type { VNode } from 'preact';
import { z } from 'zod';
import { aboutAudience, aboutWhatIsVisible } from '../../api/http/about.js';
import type { Values } from '../../api/http/guard.js';
import { announcementText } from '../../api/http/inputs.js';
import { announcementLetters } from '../../domain/announcements/letters.js';
import { atLocalTime, dayOf } from '../../domain/calendar.js';
import { code, day, parseInput } from '../../domain/fields.js';
import { orRefusal, Refusal } from '../../domain/refusal.js';
import {
  lookUpTwin,
  rehearseAnnouncement,
  writeAnnouncement,
  type NewAnnouncement,
} from '../../ledger/announcements/announcements.js';
import { seenMember } from '../../ledger/members/seen-member.js';
import { sendToSelf } from '../../ledger/messages/to-staff.js';
import type { Reading } from '../../ledger/records/ledger.js';
import { findMember, idsNumbered } from '../../ledger/records/member.js';
import { nameOf } from '../../ledger/reports/names.js';
import { STANDINGS } from '../../ledger/reports/standing.js';
import { usePage } from '../frame/context.js';
import { markOf, tickedIn } from '../frame/inputs.js';
import { action, page, type Page } from '../frame/page.js';
import { Card, Note } from '../parts/blocks.js';
import { choices, Field, Fields, Form } from '../parts/form.js';
import { Console } from '../parts/layouts.js';
import { counted, When } from '../parts/values.js';
import {
  audienceInWords,
  ListFilterFields,
  listFilters,
  renewalFilter,
  tickedNumbers,
} from './audience.js';
import { NoMail } from './mail-notes.js';

const PATH = '/admin/announcements/new';
const scope = 'announcements:write';

const form = listFilters.extend({
  ...announcementText,
  standing: z.enum(STANDINGS).optional(),
  group: code.optional(),
  day: day.optional(),
  time: z.iso.time({ precision: -1, error: 'must be a time such as 09:00' }).optional(),
  then: z.enum(['preview', 'test', 'send']).default('preview'),
  previewed: z.string().optional(),
});

async function draftIn(
  typed: Values,
  reading: Reading,
): Promise<{ draft: NewAnnouncement; then: string; previewed?: string }> {
  const { subject, text, day, time, then, previewed, ...filters } = parseInput(form, typed);
  const { timeZone, sendAt: hour } = reading.config.organisation;
  const sendAt =
    (day ?? time)
      ? atLocalTime(day ?? dayOf(reading.now, timeZone), time ?? hour, timeZone)
      : undefined;
  const numbers = tickedNumbers(typed);
  const members = numbers.length > 0 ? await idsNumbered(reading, numbers) : undefined;
  const audience = { ...filters, ...renewalFilter(filters, reading), ...(members && { members }) };
  return { draft: { subject, text, audience, sendAt }, then, previewed };
}

function Addressees({ values }: { values: Values }): VNode {
  const { config, sent } = usePage();
  const ticks = tickedIn(sent?.values ?? values, 'n');
  return (
    <Card title="To">
      {ticks.map((number) => (
        <input type="hidden" name={`n:${number}`} value="on" />
      ))}
      {ticks.length > 0 ? (
        <p>{counted(ticks.length, 'member')} whom you ticked.</p>
      ) : (
        <Fields>
          <ListFilterFields values={values} />
          {config.groups.length > 0 && (
            <Field name="group" label="Group" options={choices(config.groups, 'Any')} />
          )}
        </Fields>
      )}
    </Card>
  );
}

/** `preview` ends in the button that sends, so nothing goes that has not been seen. */
function writing(values: Values, preview?: VNode): VNode {
  return (
    <Console
      title="Write to members"
      narrow
      lead="Each address gets one personal copy, with a link to opt out."
    >
      <Form action={PATH}>
        <Addressees values={values} />
        <Card title="The letter">
          <Field name="subject" label="Subject" required />
          <Field
            name="text"
            label="Text"
            rows={12}
            required
            value="Dear {{ recipient.givenName | default: recipient.name | default: 'member' }},"
            hint="Write *this* for emphasis and **this** for bold. An address with https:// becomes a link, and so does [some words](https://example.org). {{ links.account }} is the member's account."
          />
          <Fields>
            <Field name="day" label="Send on" type="date" hint="Blank: now." />
            <Field name="time" label="At" type="time" />
          </Fields>
          <div class="row">
            <button
              class={preview && 'plain'}
              name="then"
              value="preview"
              formAction={`${PATH}#preview`}
            >
              {preview ? 'Preview again' : 'Count and preview'}
            </button>
          </div>
        </Card>
        {preview}
      </Form>
    </Console>
  );
}

const blank = page(
  { path: PATH, scope, query: (typed) => typed, about: aboutWhatIsVisible },
  ({ query }) => writing(Object.keys(query).length > 0 ? query : { standing: 'active' }),
);

export const writeAnnouncementPages: Page[] = [
  blank,
  action(
    {
      path: PATH,
      scope,
      body: draftIn,
      about: ({ body }) => aboutAudience(body.draft.audience),
      on: blank,
    },
    async (visit) => {
      const {
        reading,
        caller,
        services,
        write,
        body: { draft, then, previewed },
      } = visit;
      const mark = markOf(JSON.stringify(draft));
      if (then === 'send' && previewed === mark) {
        // To show the form again after a double click would invite a second copy for everyone.
        const written =
          !(await lookUpTwin(reading, draft)) &&
          (await orRefusal(write((change) => writeAnnouncement(change, caller, draft))));
        if (written && !(written instanceof Refusal))
          return { to: `/admin/announcements/${written.id}` };
        const twin = await lookUpTwin(await services.ledger.read(caller), draft);
        if (twin)
          return {
            to: `/admin/announcements/${twin}`,
            notice: 'It was sent off twice, and goes out once.',
          };
        if (written) throw written;
      }

      const { config, now } = reading;
      const { recipients, unreached, first, sendAt } = await rehearseAnnouncement(reading, draft);
      const sample = first
        ? await seenMember(reading, await findMember(reading, first))
        : { name: 'Sample Member', email: null, number: 1 };
      const { body, ...letter } = announcementLetters(draft, {
        config,
        now,
        publicUrl: services.publicUrl,
      })(sample);
      if (then === 'test')
        await write((change) =>
          sendToSelf(change, caller, { ...letter, subject: `Test: ${letter.subject}` }),
        );
      const isLater = sendAt > now;
      return writing(
        {},
        <section class="card" id="preview">
          <h2>
            {counted(recipients, 'address gets', 'addresses get')} it{' '}
            {isLater ? (
              <>
                on <When at={sendAt} />
              </>
            ) : (
              'now'
            )}
          </h2>
          {!services.sendsMail && <NoMail />}
          {then === 'test' && services.sendsMail && (
            <Note tone="good">A test is on its way to you.</Note>
          )}
          {then === 'send' && (
            <Note tone="warn">
              It has changed since the last preview, so it has not been sent. Look again.
            </Note>
          )}
          <p class="soft">
            {audienceInWords(draft.audience, config, caller.chapters)}.{' '}
            {unreached > 0 &&
              `${counted(unreached, 'member has', 'members have')} opted out, left, or no address that works. `}
            {isLater && 'The list is made again when it goes out.'}
          </p>
          <p>
            <strong>{letter.subject}</strong>
            {first && <small> as {nameOf(sample)} gets it</small>}
          </p>
          <div class="letter" dangerouslySetInnerHTML={{ __html: body }} />
          <input type="hidden" name="previewed" value={mark} />
          <div class="row">
            {(recipients > 0 || isLater) && (
              <button name="then" value="send">
                {isLater ? 'Schedule it' : `Send to ${counted(recipients, 'address', 'addresses')}`}
              </button>
            )}
            <button class="plain" name="then" value="test" formAction={`${PATH}#preview`}>
              Send me a test
            </button>
          </div>
        </section>,
      );
    },
  ),
];
