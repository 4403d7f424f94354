import type { VNode } from 'preact';
import type { Problem } from '../../api/http/problem.js';
import type { Key } from '../../domain/languages/en.js';
import { usePage } from '../frame/context.js';
import { Card } from './blocks.js';
import { Console, Site } from './layouts.js';
import { refusalInWords } from './refusals.js';

const TITLES: Record<number, Key> = {
  403: 'error.forbidden',
  404: 'error.missing',
  429: 'error.tooOften',
  500: 'error.ours',
};

export function ErrorPage({ problem }: { problem: Problem }): VNode {
  const { t, caller, path } = usePage();
  const Layout = caller.role ? Console : Site;
  return (
    <Layout title={t(TITLES[problem.status] ?? 'error.other')} narrow>
      <Card>
        <p class="typed">
          {problem.code === 'scope_required'
            ? 'Your role does not allow this. An owner can change that under Staff.'
            : refusalInWords(problem, t)}
        </p>
        <p>
          <a href={path.startsWith('/admin') ? '/admin' : '/account'}>
            {caller.role || caller.memberId ? t('error.back') : t('site.signIn')}
          </a>
        </p>
      </Card>
    </Layout>
  );
}

export function Leaving({ to }: { to: string }): VNode {
  const { t } = usePage();
  return (
    <Site title={t('site.toStripe')} narrow>
      <p>
        <a href={to}>{t('site.continue')}</a>
      </p>
    </Site>
  );
}
