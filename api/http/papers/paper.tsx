// A page that is made to be printed. It stands alone, so the API can give it as well as the site.
import { createHash } from 'node:crypto';
import type { Response } from 'express';
import type { ComponentChildren } from 'preact';
import { renderToString } from 'preact-render-to-string';
import type { Organisation } from '../../../domain/config/config.js';
import { fieldsOf } from '../../../domain/config/field.js';
import { lookOf } from '../../../domain/config/look.js';
import type { Translator } from '../../../domain/languages/translator.js';
import { valuesFor } from '../../../domain/people/field-values.js';
import { firstDayOf, lastDayOf, type Term } from '../../../domain/terms/term.js';
import { fieldsSeenBy } from '../../../ledger/members/fields.js';
import type { Reading } from '../../../ledger/records/ledger.js';
import type { Member } from '../../../ledger/records/member.js';
import { nameOf } from '../../../ledger/reports/names.js';

const STYLE = `
body { max-width: 680px; margin: 40px auto; padding: 0 20px; color: #1c282c; font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
header, section { display: flex; flex-wrap: wrap; gap: 16px 40px; justify-content: space-between; margin-bottom: 28px; }
header { padding-bottom: 20px; border-bottom: 3px solid var(--brand); }
header img { display: block; max-width: 200px; height: 56px; margin-bottom: 8px; object-fit: contain; }
h1 { margin: 0; font-size: 1.6rem; line-height: 1.2; }
h2, dt, small, th, footer { color: #55646a; font-size: 0.86rem; font-weight: 400; }
h2, p, dl, dd { margin: 0; }
p { white-space: pre-line; }
dl { display: grid; grid-template-columns: auto auto; gap: 2px 16px; align-items: baseline; align-content: start; }
table { width: 100%; margin-bottom: 28px; border-collapse: collapse; }
th, td { padding: 8px 0; border-bottom: 1px solid #dde2df; text-align: left; vertical-align: baseline; }
th:last-child, td:last-child { padding-left: 16px; text-align: right; white-space: nowrap; }
td small { display: block; }
tfoot td { border: 0; font-weight: 600; }
.stamp { margin-bottom: 28px; padding: 10px 16px; border: 2px solid #a32a22; color: #a32a22; font-weight: 600; }
@media print { body { margin: 0 auto; } footer { display: none; } }`;

export interface Paper {
  title: string;
  to: { name: string; address?: string | null };
  facts: [string, string][];
  /** What is wrong with it, such as that it is void. */
  stamp?: string | null;
  items: { what: string; detail?: string | null; amount: string }[];
  total: [label: string, amount: string];
  after?: ComponentChildren;
}

export function Pairs({ of }: { of: [string, string][] }): ComponentChildren {
  return (
    <dl>
      {of.map(([label, value]) => (
        <>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </>
      ))}
    </dl>
  );
}

export function sendPaper(
  response: Response,
  club: Organisation,
  t: Translator,
  paper: Paper,
): string {
  const { title, to, facts, stamp, items, total, after } = paper;
  const { colour, logo } = lookOf(club, '');
  const style = `:root { --brand: ${colour}; }${STYLE}`;
  const policy = `default-src 'none'; style-src 'sha256-${createHash('sha256').update(style).digest('base64')}'; img-src 'self'; base-uri 'none'; frame-ancestors 'none'`;
  const html = `<!doctype html>${renderToString(
    <html lang={t.language}>
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{`${title} · ${club.name}`}</title>
        <style dangerouslySetInnerHTML={{ __html: style }} />
      </head>
      <body>
        <header>
          <h1>{title}</h1>
          <p>
            {logo && <img src={logo} alt="" />}
            <strong>{club.name}</strong>
            {['', club.address, club.replyTo].filter((each) => each !== undefined).join('\n')}
          </p>
        </header>
        <main>
          {stamp && <p class="stamp">{stamp}</p>}
          <section>
            <div>
              <h2>{t('paper.to')}</h2>
              <p>{[to.name, to.address].filter(Boolean).join('\n')}</p>
            </div>
            <Pairs of={facts} />
          </section>
          <table>
            <thead>
              <tr>
                <th>{t('paper.for')}</th>
                <th>{t('label.amount')}</th>
              </tr>
            </thead>
            <tbody>
              {items.map(({ what, detail, amount }) => (
                <tr>
                  <td>
                    {what}
                    {detail && <small>{detail}</small>}
                  </td>
                  <td>{amount}</td>
                </tr>
              ))}
            </tbody>
            <tfoot>
              <tr>
                <td>{total[0]}</td>
                <td>{total[1]}</td>
              </tr>
            </tfoot>
          </table>
          {after}
        </main>
        <footer>{t('paper.print')}</footer>
      </body>
    </html>,
  )}`;
  response
    .set({ 'Content-Security-Policy': policy, 'Cache-Control': 'no-store' })
    .type('html')
    .send(html);
  return html;
}

/** With their postal address, if whoever is looking may see that. */
export function addressedTo({ config, viewer }: Reading, member: Member): Paper['to'] {
  const maySee = viewer?.memberId ? true : viewer?.scopes.includes('members:read');
  const fields = maySee ? fieldsSeenBy(viewer, member, fieldsOf(config)) : [];
  return { name: nameOf(member), address: valuesFor(member.fields, fields).address?.toString() };
}

export function termDates(term: Term, t: Translator): string {
  const [first, last] = [t.day(firstDayOf(term)), lastDayOf(term)];
  return last ? t('dates.range', { first, last: t.day(last) }) : t('dates.fromForLife', { first });
}
