import type { Response } from 'express';
import type { VNode } from 'preact';
import { z } from 'zod';
import { aboutFilters, aboutMessage, aboutWhatIsVisible } from '../../api/http/about.js';
import { id, idParams, memberName } from '../../api/http/inputs.js';
import type { Scope } from '../../domain/callers/permissions.js';
import { line } from '../../domain/fields.js';
import { MESSAGE_STATES } from '../../domain/messages/plan-messages.js';
import { asLabel } from '../../domain/words.js';
import { readMailStatus } from '../../ledger/health/mail-status.js';
import { TEST_KEY } from '../../ledger/messages/envelope.js';
import { findMessage, listMessages } from '../../ledger/messages/list-messages.js';
import { listFailureCauses, resendFailed, resendMessage } from '../../ledger/messages/resend.js';
import { sendTest } from '../../ledger/messages/to-staff.js';
import { may } from '../frame/context.js';
import { listRequestIn, markOf, paged } from '../frame/inputs.js';
import { action, address, page, type Page } from '../frame/page.js';
import { Card, Empty, Facts, Fold, More, Table, Tabs } from '../parts/blocks.js';
import { Button } from '../parts/form.js';
import { Console } from '../parts/layouts.js';
import { MessagesTable, whyNot } from '../parts/tables.js';
import { counted, State, When } from '../parts/values.js';
import { MailNotes, NoMail } from './mail-notes.js';

const scope = 'messages:read';
const onOne = { scope, params: idParams, about: aboutMessage } as const;
const resending = { scope: 'members:write', alsoNeeds: (): Scope => scope } as const;
const filters = paged.extend({
  state: z.enum([...MESSAGE_STATES, 'any']).optional(),
  member: memberName.optional(),
  announcement: id.optional(),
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
    async ({ reading, query, services, caller }) => {
      const usual = services.sendsMail ? 'sent' : 'captured';
      const { state = usual, member, announcement } = query;
      const { data, nextCursor } = await listMessages(
        reading,
        { member, announcement, state: state === 'any' ? undefined : state, addressed: true },
        listRequestIn(query, state === 'scheduled' ? 'oldest' : 'newest'),
      );
      return (
        <Console title="Mailbox">
          {!services.sendsMail && <NoMail />}
          <MailNotes status={await readMailStatus(reading)} />
          {state === 'failed' && may(caller, 'members:write') && (
            <Causes causes={await listFailureCauses(reading)} />
          )}
          <Tabs
            label="State"
            tabs={[...MESSAGE_STATES, 'any'].map((each) => ({
              label: each === 'suppressed' ? 'Not sent' : asLabel(each),
              href: address('/admin/mailbox', { member, announcement, state: each }),
              isCurrent: each === state,
            }))}
          />
          <Card>
            <MessagesTable rows={data} empty="No messages in this state." />
            <More cursor={nextCursor} />
          </Card>
        </Console>
      );
    },
  ),

  page({ path: '/admin/mailbox/:id', ...onOne }, async ({ reading, params, caller, response }) => {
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
      key,
    } = await findMessage(reading, params.id);
    if (key === TEST_KEY && state === 'scheduled' && !lastError) response.set('Refresh', '1');
    return (
      <Console
        title={subject ?? asLabel(template)}
        actions={
          <>
            {termId && (
              <a class="button plain" href={`/admin/terms/${termId}`}>
                Open the term
              </a>
            )}
            {state === 'failed' && !key.startsWith('sign-in/') && may(caller, 'members:write') && (
              <Button action={`/admin/mailbox/${id}/resend`} look="main">
                Send it again
              </Button>
            )}
          </>
        }
      >
        {state === 'captured' && key === TEST_KEY && <NoMail />}
        {state === 'scheduled' && lastError && (
          <MailNotes status={{ ...(await readMailStatus(reading)), failed: 0 }} />
        )}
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

  action(
    { ...resending, path: '/admin/mailbox/:id/resend', params: idParams, about: aboutMessage },
    async ({ params, write }) => {
      await write((change) => resendMessage(change, params.id));
      return {
        to: `/admin/mailbox/${params.id}`,
        notice: 'It goes out again, if it is still true.',
      };
    },
  ),

  action(
    {
      ...resending,
      path: '/admin/mailbox/resend',
      body: z.object({ reason: line(100), cause: line(100) }),
      about: aboutWhatIsVisible,
    },
    async ({ body, reading, caller, write }) => {
      const cause = (await listFailureCauses(reading)).find(
        ({ reason, lastError }) => reason === body.reason && markOf(lastError ?? '') === body.cause,
      );
      const count = cause ? await write((change) => resendFailed(change, caller, cause)) : 0;
      return {
        to: '/admin/mailbox?state=failed',
        notice: `${counted(count, 'message goes', 'messages go')} out again, if still true.`,
      };
    },
  ),

  action(
    { path: '/admin/mailbox/test', scope: 'config:write' },
    async ({ caller, services, write }) => ({
      to: `/admin/mailbox/${await write((change) => sendTest(change, caller, services.publicUrl))}`,
    }),
  ),
];

function Causes({
  causes,
}: {
  causes: Awaited<ReturnType<typeof listFailureCauses>>;
}): VNode | null {
  if (causes.length === 0) return null;
  return (
    <Card title="Why messages failed, in the whole mailbox">
      <Table
        rows={causes}
        empty=""
        columns={{
          Cause: ({ reason, lastError }) => (
            <>
              {whyNot(reason)}
              <small>{lastError?.replace(/[\w-]{24,}/g, '…')}</small>
            </>
          ),
          '>': ({ reason, lastError, count }) => (
            <Button
              action="/admin/mailbox/resend"
              hidden={{ reason, cause: markOf(lastError ?? '') }}
            >
              Send {counted(count, 'message')} again
            </Button>
          ),
        }}
      />
    </Card>
  );
}
