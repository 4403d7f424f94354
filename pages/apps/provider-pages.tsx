import type { VNode } from 'preact';
import { usePage } from '../frame/context.js';
import { Card } from '../parts/blocks.js';
import { Site } from '../parts/layouts.js';

export function AppError({ cause }: { cause: string }): VNode {
  const { t } = usePage();
  return (
    <Site title={t('apps.failed')} narrow>
      <Card>
        <p>{t('apps.failedText')}</p>
        <code lang="en">{cause}</code>
      </Card>
    </Site>
  );
}

/** `form` is the provider's own, with its token. */
export function SignOut({ form }: { form: string }): VNode {
  const { t } = usePage();
  return (
    <Site title={t('site.signOut')} narrow>
      <Card>
        <p>{t('apps.signOutText')}</p>
        <div class="row">
          <button form="op.logoutForm" name="logout" value="yes">
            {t('apps.signOut')}
          </button>
          <div dangerouslySetInnerHTML={{ __html: form }} />
        </div>
      </Card>
    </Site>
  );
}

export function SignedOut(): VNode {
  return <Site title={usePage().t('signIn.signedOut')} narrow />;
}
