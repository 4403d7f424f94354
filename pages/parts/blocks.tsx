import type { ComponentChildren, VNode } from 'preact';
import { usePage } from '../frame/context.js';
import { address } from '../frame/page.js';

export type Tone = 'good' | 'warn' | 'bad' | 'info' | 'quiet';
type Parent = { children?: ComponentChildren };

export function Card({
  title,
  aside,
  children,
}: Parent & { title?: string; aside?: ComponentChildren }): VNode {
  return (
    <section class="card">
      {title && (
        <header>
          <h2>{title}</h2>
          {aside && <div class="row">{aside}</div>}
        </header>
      )}
      {children}
    </section>
  );
}

export function Note({ tone, children }: Parent & { tone: Tone }): VNode {
  return (
    <div class={`note ${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      {children}
    </div>
  );
}

export function Badge({ tone, children }: Parent & { tone: Tone }): VNode {
  return <span class={`badge ${tone}`}>{children}</span>;
}

/** For the `<link>` in a catalogue's sentence. */
export function linkTo(href: string): (inside: ComponentChildren) => VNode {
  return (inside) => <a href={href}>{inside}</a>;
}

export function Empty({ children }: Parent): VNode {
  return <p class="empty">{children}</p>;
}

export function Tabs({
  label,
  tabs,
}: {
  label: string;
  tabs: { label: string; href: string; isCurrent: boolean }[];
}): VNode {
  return (
    <nav class="tabs" aria-label={label}>
      {tabs.map(({ label, href, isCurrent }) => (
        <a href={href} aria-current={isCurrent ? 'page' : undefined}>
          {label}
        </a>
      ))}
    </nav>
  );
}

/** Labelled values. Those with nothing to show are left out. */
export function Facts({ of }: { of: Record<string, ComponentChildren> }): VNode | null {
  const facts = Object.entries(of).filter(([, value]) => value);
  if (facts.length === 0) return null;
  return (
    <dl class="facts">
      {facts.map(([label, value]) => (
        <div>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** A part that stays folded away until it is wanted, or until its form comes back. */
export function Fold({
  title,
  action,
  open,
  children,
}: Parent & { title: string; action?: string; open?: boolean }): VNode {
  const { sent } = usePage();
  return (
    <details class="fold" open={open || (!!action && sent?.action === action)}>
      <summary>{title}</summary>
      <div class="stack">{children}</div>
    </details>
  );
}

interface TableProps<Row> {
  rows: Row[];
  /** Each heading with its cell. A heading that starts with `>` is set to the right. */
  columns: Record<string, ((row: Row) => ComponentChildren) | false>;
  empty: ComponentChildren;
}

export function Table<Row>({ rows, columns, empty }: TableProps<Row>): VNode {
  const { t } = usePage();
  if (rows.length === 0) return <Empty>{empty}</Empty>;
  const shown = Object.entries(columns).flatMap(([heading, cell]) =>
    cell
      ? {
          cell,
          label: heading.replace(/^>/, ''),
          look: heading.startsWith('>') ? 'end' : undefined,
        }
      : [],
  );
  return (
    <table>
      <thead>
        <tr>
          {shown.map(({ label, look }) => (
            <th class={look}>{label || <span class="unseen">{t('label.actions')}</span>}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr>
            {shown.map(({ cell, label, look }) => (
              <td class={look} data-label={label}>
                <div>{cell(row)}</div>
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function More({ cursor, path }: { cursor: string | null; path?: string }): VNode | null {
  const context = usePage();
  const { t, query } = context;
  if (!cursor && !query.cursor) return null;
  const link = (cursor?: string): string => address(path ?? context.path, { ...query, cursor });
  return (
    <div class="row">
      {query.cursor && (
        <a class="button plain" href={link()}>
          {t('site.firstPage')}
        </a>
      )}
      {cursor && (
        <a class="button plain" href={link(cursor)}>
          {t('site.nextPage')}
        </a>
      )}
    </div>
  );
}
