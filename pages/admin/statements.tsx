import type { VNode } from 'preact';
import { z } from 'zod';
import { id, idParams, paging, statementHints } from '../../api/http/inputs.js';
import { orRefusal, Refusal } from '../../domain/refusal.js';
import { STATEMENT_LIMITS } from '../../domain/statements/statement.js';
import { withSpooled } from '../../gateways/files/spool.js';
import { readStatement } from '../../gateways/statements/read-statement.js';
import { findLine } from '../../ledger/records/statement-line.js';
import { keepDraft, recordDraft } from '../../ledger/statements/drafts.js';
import { matchUnread } from '../../ledger/statements/match-lines.js';
import {
  countWaiting,
  findStatement,
  listLines,
  listStatements,
} from '../../ledger/statements/read-statements.js';
import { may } from '../frame/context.js';
import { listRequestIn, paged } from '../frame/inputs.js';
import { action, address, page, type Page } from '../frame/page.js';
import type { Upload } from '../frame/upload.js';
import { Card, Empty, Fold, More, Table } from '../parts/blocks.js';
import { Button, Field, Fields, Form } from '../parts/form.js';
import { Console } from '../parts/layouts.js';
import { counted, When } from '../parts/values.js';
import { DaysCovered, decidedLines, Figures, LINES_PATH, Received } from './statement-parts.js';
import { askDateOrder, draftPage, DRAFTS_PATH } from './statement-preview.js';
import { lineActions, waitingLines } from './waiting-lines.js';

const PATH = '/admin/statements';
const looking = { scope: 'payments:read' } as const;
const acting = { scope: 'payments:write' } as const;

// Beyond this, the page shows progress and the workflow goes on.
const WAIT_MS = 3000;

const home = page(
  { path: PATH, ...looking, query: paged.extend({ line: id.optional(), older: paging.cursor }) },
  async ({ reading, query, caller }) => {
    const mayAct = may(caller, 'payments:write');
    const counts = await countWaiting(reading);
    const total = counts.suggested + counts.unmatched;
    const waiting = await listLines(
      reading,
      { state: ['suggested', 'unmatched'] },
      listRequestIn(query, 'oldest'),
    );
    const statements = await listStatements(reading, {
      limit: 12,
      order: 'newest',
      cursor: query.older,
    });
    const last = query.line ? await findLine(reading, query.line) : null;
    return (
      <Console
        title="Bank statements"
        lead="Drop in the statement, and whoever paid with their reference is renewed."
      >
        {last && ['matched', 'ignored'].includes(last.state) && (
          <Card title="Just decided">{await decidedLines(reading, [last], mayAct)}</Card>
        )}
        {mayAct && (
          <Card>
            {total > 0 && (last ?? query.cursor) ? (
              <Fold title="Add a statement" action={PATH}>
                <UploadForm />
              </Fold>
            ) : (
              <UploadForm />
            )}
          </Card>
        )}
        {(total > 0 || statements.data.length > 0) && (
          <Card
            title={
              total > 0
                ? `${counted(total, 'line waits', 'lines wait')} for you`
                : 'Waiting for you'
            }
            aside={
              mayAct &&
              counts.unmatched > 1 && (
                <Button
                  action={`${LINES_PATH}/ignore-unknown`}
                  hidden={{ upTo: String(counts.last) }}
                >
                  Set aside the {counts.unmatched.toLocaleString('en')} that point to no member
                </Button>
              )
            }
          >
            {total > 0 ? (
              await waitingLines(reading, waiting.data)
            ) : (
              <Empty>Every line is accounted for.</Empty>
            )}
            <More cursor={waiting.nextCursor} path={PATH} />
          </Card>
        )}
        <Card
          title="Earlier statements"
          aside={
            statements.nextCursor && (
              <a href={address(PATH, { older: statements.nextCursor })}>Older</a>
            )
          }
        >
          <Table
            rows={statements.data}
            empty="No statement has been recorded yet."
            columns={{
              Statement: (each) => (
                <>
                  <a href={`${PATH}/${each.id}`}>
                    <DaysCovered of={each} />
                  </a>
                  <small>{each.name}</small>
                </>
              ),
              Recorded: ({ createdAt }) => <When at={createdAt} />,
              Matched: ({ matched, lines }) =>
                `${matched.toLocaleString('en')} of ${lines.toLocaleString('en')}`,
              '>Came in': (each) => <Received of={each} />,
            }}
          />
        </Card>
      </Console>
    );
  },
);

function UploadForm(): VNode {
  return (
    <Form action={PATH} upload>
      <Fold title="If the bank's CSV file is not understood">
        <Fields>
          <Field
            name="columns"
            label="Its columns"
            hint="Their headers, like date=Day; in=Credit; text=Memo; party=Name"
          />
          <Field name="encoding" label="Encoding" hint="Such as windows-1250." />
        </Fields>
      </Fold>
      <Field
        class="drop"
        name="file"
        label="Statement file"
        type="file"
        required
        hint="Choose it, or drop it here: camt.053, OFX or the bank's CSV. Nothing is saved before you have seen the preview."
      />
      <div class="row">
        <button>Preview the statement</button>
      </div>
    </Form>
  );
}

const one = page(
  { path: `${PATH}/:id`, ...looking, params: idParams, query: paged },
  async ({ reading, params, query, caller, response }) => {
    const statement = await findStatement(reading, params.id);
    const { id, name, matched, suggested, unmatched, ignored, known, unread } = statement;
    const { data, nextCursor } = await listLines(
      reading,
      { statement: id },
      listRequestIn(query, 'oldest'),
    );
    const waiting = suggested + unmatched - unread;
    if (unread > 0) response.set('Refresh', '2');
    return (
      <Console
        title={name ?? 'Bank statement'}
        lead={<DaysCovered of={statement} />}
        actions={
          waiting > 0 && (
            <a class="button" href={PATH}>
              Settle the {counted(waiting, 'line that waits', 'lines that wait')}
            </a>
          )
        }
      >
        {unread > 0 && (
          <Card title="Matching">
            <progress
              value={statement.lines - unread}
              max={statement.lines}
              aria-label="Lines done"
            />
          </Card>
        )}
        <Figures
          summary={statement}
          tiles={{
            Matched: matched,
            'Wait for you': waiting,
            'Set aside': ignored > 0 && ignored,
            'In an earlier statement': known > 0 && known,
          }}
        />
        <Card>
          {await decidedLines(reading, data, may(caller, 'payments:write'))}
          <More cursor={nextCursor} />
        </Card>
      </Console>
    );
  },
);

export const statementPages: Page[] = [
  home,
  one,
  ...lineActions(home),
  draftPage,

  action(
    {
      path: PATH,
      ...acting,
      body: z.object({ file: z.custom<Upload>(), ...statementHints }),
      on: home,
      upload: true,
    },
    ({
      body: {
        file: { name, content },
        ...given
      },
      reading: { config, now },
      write,
    }) =>
      withSpooled(
        content,
        async (path) => {
          const keep = async (dateOrder = given.dateOrder): Promise<string> => {
            const file = await readStatement(path, {
              ...config.organisation,
              now,
              ...given,
              dateOrder,
            });
            return write((change) => keepDraft(change, { name, file }));
          };
          const id = await orRefusal(keep());
          if (!(id instanceof Refusal)) return { to: `${DRAFTS_PATH}/${id}` };
          if (id.code !== 'date_order_ambiguous') throw id;
          return askDateOrder(id, { dmy: await keep('dmy'), mdy: await keep('mdy') });
        },
        STATEMENT_LIMITS.fileBytes,
      ),
  ),

  action(
    { path: `${DRAFTS_PATH}/:id`, ...acting, params: idParams, on: home },
    async ({ params, write, services }) => {
      const id = await write((change) => recordDraft(change, params.id));
      await matchUnread(services.ledger, Date.now() + WAIT_MS);
      return { to: `${PATH}/${id}`, notice: 'The statement is recorded.' };
    },
  ),
];
