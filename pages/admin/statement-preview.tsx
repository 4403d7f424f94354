import type { VNode } from 'preact';
import { idParams } from '../../api/http/inputs.js';
import type { DateOrder } from '../../domain/files/written-date.js';
import { Refusal } from '../../domain/refusal.js';
import { DOUBTS } from '../../domain/statements/doubts.js';
import { namesOf } from '../../ledger/reports/names.js';
import { findDraft } from '../../ledger/statements/drafts.js';
import { previewStatement } from '../../ledger/statements/preview-statement.js';
import { page } from '../frame/page.js';
import { Card, Note } from '../parts/blocks.js';
import { Button } from '../parts/form.js';
import { Console } from '../parts/layouts.js';
import { Buys, DaysCovered, Figures, Lines } from './statement-parts.js';

export const DRAFTS_PATH = '/admin/statements/previews';

const SHOWN = 200;

/** The file has been read both ways, so that it need not be chosen again. */
export function askDateOrder({ message }: Refusal, drafts: Record<DateOrder, string>): VNode {
  return (
    <Console title="How does this bank write dates?">
      <Card>
        <p>{message.replace(/\.[^.]*--date-order.*/s, '.')}</p>
        <div class="row">
          <a class="button" href={`${DRAFTS_PATH}/${drafts.dmy}`}>
            The day comes first
          </a>
          <a class="button" href={`${DRAFTS_PATH}/${drafts.mdy}`}>
            The month comes first
          </a>
        </div>
      </Card>
    </Console>
  );
}

export const draftPage = page(
  { path: `${DRAFTS_PATH}/:id`, scope: 'payments:write', params: idParams },
  async ({ reading, params }) => {
    const { name, file } = await findDraft(reading, params.id);
    const { summary, verdicts, reversals } = await previewStatement(reading, file);
    const sure = verdicts.flatMap((each) => (each.doubt ? [] : each));
    const waiting = verdicts.flatMap((each) => (each.doubt ? each : []));
    const names = await namesOf(reading, [
      ...sure.slice(0, SHOWN).flatMap(({ dues }) => dues.map(({ memberId }) => memberId)),
      ...waiting.slice(0, SHOWN).flatMap(({ likely }) => likely.map(({ memberId }) => memberId)),
    ]);
    const firstOf = (all: unknown[]): VNode | false =>
      all.length > SHOWN && <small>The first {SHOWN}</small>;
    const hasNews = verdicts.length + reversals.length > 0;
    return (
      <Console
        title={`Preview of ${name ?? 'the statement'}`}
        lead={
          <>
            <DaysCovered of={summary} />. Nothing has been saved yet.
          </>
        }
        actions={
          <>
            <a class="button plain" href="/admin/statements">
              {hasNews ? 'Cancel' : 'Back'}
            </a>
            {hasNews && (
              <Button action={`${DRAFTS_PATH}/${params.id}`} look="main">
                Record the statement
              </Button>
            )}
          </>
        }
      >
        <Figures
          summary={summary}
          tiles={{
            'Become payments': sure.length,
            'Will wait for you': waiting.length,
            'In an earlier statement': summary.known > 0 && summary.known,
          }}
        />
        {!hasNews && <Note tone="good">There is nothing new in this file.</Note>}
        {reversals.length > 0 && (
          <Card
            title="Taken back by the bank"
            aside={<small>Any payment that they made is flagged</small>}
          >
            <Lines rows={reversals.slice(0, SHOWN).map((line) => ({ line }))} empty="" more={{}} />
          </Card>
        )}
        {sure.length > 0 && (
          <Card title="These become payments" aside={firstOf(sure)}>
            <Lines
              rows={sure.slice(0, SHOWN)}
              empty=""
              more={{ Buys: ({ dues }) => dues.map((due) => <Buys due={due} names={names} />) }}
            />
          </Card>
        )}
        {waiting.length > 0 && (
          <Card title="These will wait for you" aside={firstOf(waiting)}>
            <Lines
              rows={waiting.slice(0, SHOWN)}
              empty=""
              more={{
                Why: ({ doubt, likely }) => (
                  <>
                    {DOUBTS[doubt]}
                    <small>
                      {likely.length > 0 &&
                        `Perhaps ${likely.map(({ memberId }) => names.get(memberId)).join(' or ')}`}
                    </small>
                  </>
                ),
              }}
            />
          </Card>
        )}
      </Console>
    );
  },
);
