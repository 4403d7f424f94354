import type { ComponentChildren, VNode } from 'preact';
import { lookOf } from '../../domain/config/look.js';
import { usePage } from '../frame/context.js';
import { STYLESHEET } from '../frame/stylesheet.js';
import { Note } from './blocks.js';
import { ClubName } from './club-name.js';
import { Button, Refused } from './form.js';
import { LanguageLinks } from './languages.js';
import { Menu, SearchBox } from './menu.js';

interface Props {
  title: string;
  lead?: ComponentChildren;
  /** Buttons beside the title. */
  actions?: ComponentChildren;
  /** For a page that is one form. */
  narrow?: boolean;
  children?: ComponentChildren;
}

export function Console(props: Props): VNode {
  return (
    <Document title={props.title} look="console">
      <header class="rail">
        <a class="club" href="/admin">
          <ClubName />
        </a>
        <Menu />
        <details>
          <summary>Menu</summary>
          <Menu />
        </details>
      </header>
      <div>
        <SearchBox />
        <Main {...props} />
      </div>
    </Document>
  );
}

/** The members' pages, and what staff see before they are signed in. */
export function Site(props: Props): VNode {
  const { t, caller, path, maySwitch } = usePage();
  return (
    <Document title={props.title} look="site">
      <header class="masthead">
        <div>
          <a class="club" href="/join">
            <ClubName />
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
      <Main {...props} />
      {maySwitch && <LanguageLinks />}
    </Document>
  );
}

function Main({ title, lead, actions, children, narrow }: Props): VNode {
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
  const { colour } = config.organisation;
  return (
    <html lang={t.language}>
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{`${title} · ${config.organisation.name}`}</title>
        <link rel="stylesheet" href={STYLESHEET.path} />
        {colour && <link rel="stylesheet" href={`/assets/colour/${colour.slice(1)}`} />}
        <link rel="icon" href={lookOf(config.organisation, '').logo ?? 'data:,'} />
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
