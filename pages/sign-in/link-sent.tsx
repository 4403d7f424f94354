import type { ComponentChildren, VNode } from 'preact';
import { isSignInHeld } from '../../ledger/health/mail-status.js';
import { LINK_MINUTES } from '../../ledger/sign-in/links.js';
import type { Visit } from '../frame/page.js';
import { Card, Note } from '../parts/blocks.js';
import { Site } from '../parts/layouts.js';

export async function linkSent(
  { t, services, reading }: Visit,
  { isStaff, more }: { isStaff?: boolean; more?: ComponentChildren },
): Promise<VNode> {
  const command = <code>tenure sign-in {!isStaff && '--member '}EMAIL</code>;
  const warning = services.sendsMail
    ? (await isSignInHeld(reading)) && t('signIn.mailHeldUp')
    : t.rich('signIn.noMail', { command });
  return (
    <Site title={t('signIn.checkMail')} narrow>
      <Card>
        <p>{t('signIn.sent', { minutes: LINK_MINUTES })}</p>
      </Card>
      {warning && <Note tone="warn">{warning}</Note>}
      {more}
    </Site>
  );
}
