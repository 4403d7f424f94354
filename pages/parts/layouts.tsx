import type { ComponentChildren, VNode } from 'preact';
import type { Scope } from '../../domain/callers/permissions.js';
import { may, mayEverywhere, usePage } from '../frame/context.js';
import { STYLESHEET } from '../frame/stylesheet.js';
import { Note } from './blocks.js';
import { Button, Refused } from './form.js';
import { LanguageLinks } from './languages.js';

interface Props {
  title: string;
  lead?: ComponentChildren;
  /** Buttons beside the title. */
  actions?: ComponentChildren;
  children?: ComponentChildren;
}

/** A path, its label, the scope that it needs, and whether it concerns every chapter. */
type Entry = [path: string, label: string, scope: Scope, everywhere?: true];

const DAILY: Entry[] = [
  ['/admin', 'Dashboard', 'members:read'],
  ['/admin/members', 'Members', 'members:read'],
  ['/admin/applications', 'Applications', 'members:read'],
  ['/admin/payments', 'Payments', 'payments:read'],
  ['/admin/statements', 'Bank statements', 'payments:read', true],
  ['/admin/forecast', 'Forecast', 'terms:read'],
  ['/admin/announcements', 'Announcements', 'messages:read'],
  ['/admin/mailbox', 'Mailbox', 'messages:read'],
  ['/admin/attention', 'Needs attention', 'payments:read', true],
  ['/admin/stripe-events', 'Stripe events', 'payments:read', true],
  ['/admin/imports', 'Import', 'imports:write', true],
];
const SETTINGS: Entry[] = [
  ['/admin/club', 'Club', 'config:read'],
  ['/admin/plans', 'Plans', 'config:read'],
  ['/admin/fields', 'Fields', 'config:read'],
  ['/admin/templates', 'Templates', 'config:read'],
  ['/admin/groups', 'Groups and grants', 'groups:read'],
  ['/admin/chapters', 'Chapters', 'config:read'],
  ['/admin/staff', 'Staff', 'staff:manage', true],
  ['/admin/apps', 'Apps', 'apps:manage', true],
  ['/admin/keys', 'API keys', 'keys:manage', true],
  ['/admin/webhooks', 'Webhooks', 'webhooks:manage', true],
];

export function Console(props: Props): VNode {
  const { config } = usePage();
  return (
    <Document title={props.title} look="console">
      <header class="rail">
        <a class="club" href="/admin">
          {config.organisation.name}
        </a>
        <Menu />
        <details>
          <summary>Menu</summary>
          <Menu />
        </details>
      </header>
      <Main {...props} />
    </Document>
  );
}

/** The members' pages, and what staff see before they are signed in. */
export function Site({ narrow, ...props }: Props & { narrow?: boolean }): VNode {
  const { t, config, caller, path, maySwitch } = usePage();
  return (
    <Document title={props.title} look="site">
      <header class="masthead">
        <div>
          <a class="club" href="/join">
            {config.organisation.name}
          </a>
          {!path.startsWith('/admin') && (
            <nav aria-label={t('site.menu')}>
              <a href="/join">{t('site.plans')}</a>
              <a href="/account">{caller.memberId ? t('site.account') : t('site.signIn')}</a>
              {caller.memberId && <Button action="/account/sign-out">{t('site.signOut')}</Button>}
            </nav>
          )}
        </div>
      </header>
      <Main {...props} narrow={narrow} />
      {maySwitch && <LanguageLinks />}
    </Document>
  );
}

function Menu(): VNode {
  const { caller, path: here } = usePage();
  const links = (entries: Entry[]): VNode[] =>
    entries
      .filter(([, , scope, everywhere]) => (everywhere ? mayEverywhere : may)(caller, scope))
      .map(([path, label]) => (
        <a
          href={path}
          aria-current={
            here === path || (path !== '/admin' && here.startsWith(`${path}/`)) ? 'page' : undefined
          }
        >
          {label}
        </a>
      ));
  return (
    <nav aria-label="Main">
      {links(DAILY)}
      <p>Settings</p>
      {links(SETTINGS)}
      <Button action="/admin/sign-out">Sign out</Button>
    </nav>
  );
}

function Main({ title, lead, actions, children, narrow }: Props & { narrow?: boolean }): VNode {
  const { notice } = usePage();
  return (
    <main id="main" class={narrow ? 'narrow' : undefined}>
      <div class="heading">
        <div>
          <h1>{title}</h1>
          {lead && <p>{lead}</p>}
        </div>
        {actions && <div class="row">{actions}</div>}
      </div>
      {notice && <Note tone="good">{notice}</Note>}
      <Refused />
      {children}
    </main>
  );
}

function Document({
  title,
  look,
  children,
}: {
  title: string;
  look: string;
  children: ComponentChildren;
}): VNode {
  const { t, config } = usePage();
  return (
    <html lang={t.language}>
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{`${title} · ${config.organisation.name}`}</title>
        <link rel="stylesheet" href={STYLESHEET.path} />
        <link rel="icon" href="data:," />
      </head>
      <body class={look}>
        <a class="skip" href="#main">
          {t('site.skip')}
        </a>
        {children}
      </body>
    </html>
  );
}
