import type { Response } from 'express';
import { z } from 'zod';
import { aboutFilters, aboutMessage } from '../../api/http/about.js';
import { idParams, memberName } from '../../api/http/inputs.js';
import { MESSAGE_STATES } from '../../domain/messages/plan-messages.js';
import { asLabel } from '../../domain/words.js';
import { findMessage, listMessages } from '../../ledger/messages/list-messages.js';
import { listRequestIn, paged } from '../frame/inputs.js';
import { page, type Page } from '../frame/page.js';
import { Card, Empty, Facts, Fold, More, Note } from '../parts/blocks.js';
import { Field, Filters } from '../parts/form.js';
import { Console } from '../parts/layouts.js';
import { MessagesTable, whyNot } from '../parts/tables.js';
import { State, When } from '../parts/values.js';

const scope = 'messages:read';
const onOne = { scope, params: idParams, about: aboutMessage } as const;
const filters = paged.extend({
  state: z.enum([...MESSAGE_STATES, 'any']).optional(),
  member: memberName.optional(),
});

/** A letter has styles of its own, and a club's template could hold anything, so it is shown in a sandbox. */
export function sendLetter(response: Response, html: string): null {
  response
    .set(
      'Content-Security-Policy',
      "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src 'self'; frame-ancestors 'self'",
    )
    .type('html')
    .send(html);
  return null;
}

export const mailboxPages: Page[] = [
  page(
    { path: '/admin/mailbox', scope, query: filters, about: aboutFilters },
    async ({ reading, query, services }) => {
      const usual = services.sendsMail ? 'sent' : 'captured';
      const { state = usual, member } = query;
      const { data, nextCursor } = await listMessages(
        reading,
        { member, state: state === 'any' ? undefined : state },
        listRequestIn(query, state === 'scheduled' ? 'oldest' : 'newest'),
      );
      return (
        <Console title="Mailbox">
          {!services.sendsMail && (
            <Note tone="info">Mail is not set up, so letters are kept here and not sent.</Note>
          )}
          <Card>
            <Filters>
              <Field
                name="state"
                label="State"
                value={usual}
                options={[...MESSAGE_STATES, 'any'].map(
                  (each) => [each, each === 'suppressed' ? 'Not sent' : asLabel(each)] as const,
                )}
              />
            </Filters>
            <MessagesTable rows={data} empty="No messages in this state." />
            <More cursor={nextCursor} />
          </Card>
        </Console>
      );
    },
  ),

  page({ path: '/admin/mailbox/:id', ...onOne }, async ({ reading, params }) => {
    const {
      id,
      subject,
      template,
      to,
      recipient,
      state,
      reason,
      lastError,
      finishedAt,
      dueAt,
      termId,
      text,
      html,
    } = await findMessage(reading, params.id);
    return (
      <Console
        title={subject ?? asLabel(template)}
        actions={
          termId && (
            <a class="button plain" href={`/admin/terms/${termId}`}>
              Open the term
            </a>
          )
        }
      >
        <Card>
          <Facts
            of={{
              To: to ?? recipient?.email,
              When: <When at={finishedAt ?? dueAt} />,
              State: <State of={state} />,
              Why: whyNot(reason),
              'Last error': lastError,
            }}
          />
          {html ? (
            <iframe title="The letter" sandbox="" src={`/admin/mailbox/${id}/letter`} />
          ) : (
            <Empty>
              {subject
                ? 'This letter holds a private link, so it is not shown.'
                : 'A letter is worded when it goes out.'}
            </Empty>
          )}
          {text && (
            <Fold title="As plain text">
              <pre>{text}</pre>
            </Fold>
          )}
        </Card>
      </Console>
    );
  }),

  page({ path: '/admin/mailbox/:id/letter', ...onOne }, async ({ reading, params, response }) =>
    sendLetter(response, (await findMessage(reading, params.id)).html ?? ''),
  ),
];
