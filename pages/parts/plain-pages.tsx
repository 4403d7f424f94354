import type { VNode } from 'preact';
import type { Problem } from '../../api/http/problem.js';
import { usePage } from '../frame/context.js';
import { Card } from './blocks.js';
import { Console, Site } from './layouts.js';

const TITLES: Record<number, string> = {
  403: 'Not allowed',
  404: 'Not found',
  429: 'Too many tries',
  500: 'Something went wrong',
};

export function ErrorPage({ problem }: { problem: Problem }): VNode {
  const { caller, path } = usePage();
  const Layout = caller.role ? Console : Site;
  return (
    <Layout title={TITLES[problem.status] ?? 'That did not work'} narrow>
      <Card>
        <p class="typed">
          {problem.code === 'scope_required'
            ? 'Your role does not allow this. An owner can change that under Staff.'
            : problem.detail}
        </p>
        <p>
          <a href={path.startsWith('/admin') ? '/admin' : '/account'}>
            {caller.role || caller.memberId ? 'Back to the start' : 'Sign in'}
          </a>
        </p>
      </Card>
    </Layout>
  );
}

export function Leaving({ to }: { to: string }): VNode {
  return (
    <Site title="Taking you to Stripe" narrow>
      <p>
        <a href={to}>Continue</a>
      </p>
    </Site>
  );
}
