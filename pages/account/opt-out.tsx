import { memberOfOptOutToken, optOut } from '../../ledger/messages/opt-out.js';
import { secretParams } from '../frame/inputs.js';
import { action, page, type Page } from '../frame/page.js';
import { Card, linkTo } from '../parts/blocks.js';
import { Form } from '../parts/form.js';
import { Site } from '../parts/layouts.js';

const KINDS = {
  reminders: {
    path: '/opt-out/:secret',
    words: {
      title: 'optOut.title',
      text: 'optOut.text',
      submit: 'optOut.submit',
      done: 'optOut.done',
    },
  },
  announcements: {
    path: '/opt-out/announcements/:secret',
    words: {
      title: 'announcements.stopTitle',
      text: 'announcements.stopText',
      submit: 'announcements.stop',
      done: 'announcements.stopped',
    },
  },
} as const;

function pagesOf(kind: keyof typeof KINDS): Page[] {
  const { path, words } = KINDS[kind];
  const link = { path, open: true, params: secretParams } as const;
  return [
    // Mail scanners fetch every link, so fetching this one changes nothing.
    page(link, async ({ t, reading, params }) => {
      await memberOfOptOutToken(reading, params.secret);
      return (
        <Site title={t(words.title)} narrow>
          <Card>
            <Form submit={t(words.submit)}>
              <p>{t(words.text, { club: reading.config.organisation.name })}</p>
            </Form>
          </Card>
        </Site>
      );
    }),

    action({ ...link, provenByLink: true }, async ({ t, services, params }) => {
      await services.ledger.write('member', (change) => optOut(change, params.secret, kind));
      return (
        <Site title={t(words.done)} narrow>
          <Card>
            <p>{t.rich('optOut.undo', { link: linkTo('/account') })}</p>
          </Card>
        </Site>
      );
    }),
  ];
}

export const optOutPages: Page[] = [...pagesOf('reminders'), ...pagesOf('announcements')];
