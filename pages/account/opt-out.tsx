import { memberOfOptOutToken, optOut } from '../../ledger/messages/opt-out.js';
import { secretParams } from '../frame/inputs.js';
import { action, page, type Page } from '../frame/page.js';
import { Card } from '../parts/blocks.js';
import { Form } from '../parts/form.js';
import { Site } from '../parts/layouts.js';

const link = { path: '/opt-out/:secret', open: true, params: secretParams } as const;

export const optOutPages: Page[] = [
  // Mail scanners fetch every link, so fetching this one changes nothing.
  page(link, async ({ reading, params }) => {
    await memberOfOptOutToken(reading, params.secret);
    return (
      <Site title="Stop renewal reminders?" narrow>
        <Card>
          <Form submit="Stop reminders">
            <p>
              Your membership stays as it is. We will still tell you of a charge, and when it ends.
            </p>
          </Form>
        </Card>
      </Site>
    );
  }),

  action({ ...link, provenByLink: true }, async ({ services, params }) => {
    await services.ledger.write('member', (change) => optOut(change, params.secret));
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
