import { memberOfOptOutToken, optOut } from '../../ledger/messages/opt-out.js';
import { action, page, type Page } from '../frame/page.js';
import { Card } from '../parts/blocks.js';
import { Form } from '../parts/form.js';
import { Site } from '../parts/layouts.js';

const link = { path: '/opt-out/:token', need: 'open' } as const;

export const optOutPages: Page[] = [
  // Mail scanners fetch every link, so fetching this one changes nothing.
  page(link, async ({ reading, param, request }) => {
    await memberOfOptOutToken(reading, param('token'));
    return (
      <Site title="Stop renewal reminders?" narrow>
        <Card>
          <Form action={request.path} submit="Stop reminders">
            <p>
              Your membership stays as it is. We will still tell you of a charge, and when it ends.
            </p>
          </Form>
        </Card>
      </Site>
    );
  }),

  action({ ...link, provenByLink: true }, async ({ services, param }) => {
    await services.ledger.write('member', (change) => optOut(change, param('token')));
    return (
      <Site title="Reminders are stopped" narrow>
        <Card>
          <p>
            You can turn them back on in <a href="/account">your account</a>.
          </p>
        </Card>
      </Site>
    );
  }),
];
