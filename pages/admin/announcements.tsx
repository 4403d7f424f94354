import type { ComponentChildren } from 'preact';
import { aboutAnnouncement, aboutWhatIsVisible } from '../../api/http/about.js';
import { idParams } from '../../api/http/inputs.js';
import {
  cancelAnnouncement,
  findAnnouncement,
  listAnnouncements,
} from '../../ledger/announcements/announcements.js';
import { readMailStatus } from '../../ledger/health/mail-status.js';
import { WORKFLOW_IDS } from '../../ledger/records/workflow-ids.js';
import { may } from '../frame/context.js';
import { listRequestIn, paged } from '../frame/inputs.js';
import { action, page, type Page } from '../frame/page.js';
import { Card, Facts, More, Table } from '../parts/blocks.js';
import { Button } from '../parts/form.js';
import { Console } from '../parts/layouts.js';
import { OpenInTemporal, State, When } from '../parts/values.js';
import { audienceInWords } from './audience.js';
import { MailNotes, NoMail } from './mail-notes.js';
import { writeAnnouncementPages } from './write-announcement.js';

const PATH = '/admin/announcements';
const onOne = { params: idParams, about: aboutAnnouncement };

const one = page(
  { path: `${PATH}/:id`, scope: 'messages:read', ...onOne },
  async ({ reading, params, caller, response, services }) => {
    const {
      id,
      subject,
      text,
      audience,
      chapters,
      state,
      sendAt,
      recipients,
      sent,
      failed,
      dropped,
    } = await findAnnouncement(reading, params.id);
    if (state === 'sending') response.set('Refresh', '3');
    // The mailbox shows no copies to staff who are limited to chapters.
    const copies = (count: number, inState: string): ComponentChildren =>
      count > 0 &&
      (caller.chapters ? (
        count.toLocaleString('en')
      ) : (
        <a href={`/admin/mailbox?state=${inState}&announcement=${id}`}>
          {count.toLocaleString('en')}
        </a>
      ));
    return (
      <Console
        title={subject}
        lead={
          <>
            <State of={state} /> <When at={sendAt} />
          </>
        }
        actions={
          <>
            {(state === 'scheduled' || state === 'sending') &&
              may(caller, 'announcements:write') && (
                <Button action={`${PATH}/${id}/cancel`} look="danger">
                  Stop it
                </Button>
              )}
          </>
        }
      >
        {!services.sendsMail && <NoMail />}
        {state === 'sending' && (
          <MailNotes status={{ ...(await readMailStatus(reading)), failed: 0 }} />
        )}
        <Card>
          {state === 'sending' && (
            <progress
              value={sent + failed + dropped}
              max={Math.max(recipients, 1)}
              aria-label="Copies done"
            />
          )}
          <Facts
            of={{
              To: audienceInWords(audience, reading.config, chapters),
              Sent: `${sent.toLocaleString('en')} of ${recipients.toLocaleString('en')}`,
              Failed: copies(failed, 'failed'),
              'Not sent': copies(dropped, 'suppressed'),
            }}
          />
        </Card>
        <Card title="As it was written">
          <p class="typed">{text}</p>
        </Card>
        <OpenInTemporal ui={services.temporalUi} workflowId={WORKFLOW_IDS.announcement(id)} />
      </Console>
    );
  },
);

export const announcementPages: Page[] = [
  page(
    { path: PATH, scope: 'messages:read', query: paged, about: aboutWhatIsVisible },
    async ({ reading, query, caller }) => {
      const { data, nextCursor } = await listAnnouncements(reading, listRequestIn(query));
      return (
        <Console
          title="Announcements"
          lead="Write to all members, or to any list of them."
          actions={
            may(caller, 'announcements:write') && (
              <a class="button" href={`${PATH}/new`}>
                Write to members
              </a>
            )
          }
        >
          <Card>
            <Table
              rows={data}
              empty="Nothing has been announced yet. Write to everyone, or tick members on the list and write to them."
              columns={{
                Subject: ({ id, subject, audience, chapters }) => (
                  <>
                    <a href={`${PATH}/${id}`}>{subject}</a>
                    <small>{audienceInWords(audience, reading.config, chapters)}</small>
                  </>
                ),
                When: ({ sendAt }) => <When at={sendAt} />,
                Sent: ({ sent, recipients }) =>
                  `${sent.toLocaleString('en')} of ${recipients.toLocaleString('en')}`,
                '>State': ({ state }) => <State of={state} />,
              }}
            />
            <More cursor={nextCursor} />
          </Card>
        </Console>
      );
    },
  ),
  ...writeAnnouncementPages,
  one,
  action(
    { path: `${one.path}/cancel`, scope: 'announcements:write', ...onOne, on: one },
    async ({ params, write }) => {
      await write((change) => cancelAnnouncement(change, params.id));
      return {
        to: `${PATH}/${params.id}`,
        notice: 'It is stopped. Copies that had gone cannot be called back.',
      };
    },
  ),
];
