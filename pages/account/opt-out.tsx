import { memberOfOptOutToken, optOut } from '../../ledger/messages/opt-out.js';
import { secretParams } from '../frame/inputs.js';
import { action, page, type Page } from '../frame/page.js';
import { Card, linkTo } from '../parts/blocks.js';
import { Form } from '../parts/form.js';
import { Site } from '../parts/layouts.js';

const link = { path: '/opt-out/:secret', open: true, params: secretParams } as const;

export const optOutPages: Page[] = [
  // Mail scanners fetch every link, so fetching this one changes nothing.
  page(link, async ({ t, reading, params }) => {
    await memberOfOptOutToken(reading, params.secret);
    return (
      <Site title={t('optOut.title')} narrow>
        <Card>
          <Form submit={t('optOut.submit')}>
            <p>{t('optOut.text')}</p>
          </Form>
        </Card>
      </Site>
    );
  }),

  action({ ...link, provenByLink: true }, async ({ t, services, params }) => {
    await services.ledger.write('member', (change) => optOut(change, params.secret));
    return (
      <Site title={t('optOut.done')} narrow>
        <Card>
          <p>{t.rich('optOut.undo', { link: linkTo('/account') })}</p>
        </Card>
      </Site>
    );
  }),
];
