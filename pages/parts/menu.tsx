import type { VNode } from 'preact';
import type { Scope } from '../../domain/callers/permissions.js';
import { may, mayEverywhere, usePage } from '../frame/context.js';
import { Button } from './form.js';

/** A path, its label, the scope that it needs, and whether it concerns every chapter. */
type Entry = [path: string, label: string, scope: Scope, everywhere?: true];

const JOBS: Record<string, Entry[]> = {
  People: [
    ['/admin/members', 'Members', 'members:read'],
    ['/admin/applications', 'Applications', 'members:read'],
    ['/admin/imports', 'Import', 'imports:write', true],
  ],
  Money: [
    ['/admin/payments', 'Payments', 'payments:read'],
    ['/admin/statements', 'Bank statements', 'payments:read', true],
    ['/admin/report', 'Report', 'members:read'],
    ['/admin/attention', 'Needs attention', 'payments:read', true],
  ],
  Mail: [
    ['/admin/announcements', 'Announcements', 'messages:read'],
    ['/admin/forecast', 'Coming up', 'terms:read'],
    ['/admin/mailbox', 'Mailbox', 'messages:read'],
  ],
};

/** These stay folded until one of their pages is open. */
const RARE: Record<string, Entry[]> = {
  Settings: [
    ['/admin/club', 'Club', 'config:read'],
    ['/admin/plans', 'Plans', 'config:read'],
    ['/admin/fields', 'Fields', 'config:read'],
    ['/admin/templates', 'Templates', 'config:read'],
    ['/admin/groups', 'Groups and grants', 'groups:read'],
    ['/admin/chapters', 'Chapters', 'config:read'],
    ['/admin/staff', 'Staff', 'staff:manage', true],
  ],
  Technical: [
    ['/admin/apps', 'Apps', 'apps:manage', true],
    ['/admin/keys', 'API keys', 'keys:manage', true],
    ['/admin/webhooks', 'Webhooks', 'webhooks:manage', true],
    ['/admin/stripe-events', 'Stripe events', 'payments:read', true],
  ],
};

/** Pages whose address does not begin with that of their entry. */
const PART_OF = {
  '/admin/terms/': '/admin/members',
  '/admin/new-application': '/admin/applications',
  '/admin/new-plan': '/admin/plans',
  '/admin/new-field': '/admin/fields',
};

export function Menu(): VNode {
  const { caller, path: visited } = usePage();
  const here = Object.entries(PART_OF).find(([start]) => visited.startsWith(start))?.[1] ?? visited;
  const isHere = ([path]: Entry): boolean =>
    here === path || (path !== '/admin' && here.startsWith(`${path}/`));
  const link = (entry: Entry): VNode => (
    <a href={entry[0]} aria-current={isHere(entry) ? 'page' : undefined}>
      {entry[1]}
    </a>
  );
  const allowed = (groups: Record<string, Entry[]>): [string, Entry[]][] =>
    Object.entries(groups)
      .map(([title, entries]): [string, Entry[]] => [
        title,
        entries.filter(([, , scope, everywhere]) =>
          (everywhere ? mayEverywhere : may)(caller, scope),
        ),
      ])
      .filter(([, entries]) => entries.length > 0);
  return (
    <nav aria-label="Main">
      {link(['/admin', 'Dashboard', 'members:read'])}
      {allowed(JOBS).map(([title, entries]) => (
        <>
          <p>{title}</p>
          {entries.map(link)}
        </>
      ))}
      {allowed(RARE).map(([title, entries]) => (
        <details open={entries.some(isHere)}>
          <summary>{title}</summary>
          {entries.map(link)}
        </details>
      ))}
      <Button action="/admin/sign-out">Sign out</Button>
    </nav>
  );
}

export function SearchBox(): VNode {
  const { query, path } = usePage();
  return (
    <form class="search" role="search" action="/admin/search">
      <input
        type="search"
        name="q"
        aria-label="Find a member or a payment"
        placeholder="Name, number, reference or amount"
        value={path === '/admin/search' ? query.q : undefined}
      />
      <button class="plain">Find</button>
    </form>
  );
}
