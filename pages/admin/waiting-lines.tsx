// The lines that wait for staff, each beside its likeliest members.
import type { VNode } from 'preact';
import { z } from 'zod';
import { count, id, idParams } from '../../api/http/inputs.js';
import { code, parseInput } from '../../domain/fields.js';
import { CLUES, DOUBTS } from '../../domain/statements/doubts.js';
import { totalOf } from '../../ledger/dues/dues.js';
import type { Reading } from '../../ledger/records/ledger.js';
import type { Line } from '../../ledger/records/statement-line.js';
import { nameOf, namesOf, type NamesById } from '../../ledger/reports/names.js';
import {
  ignoreLine,
  ignoreUnknown,
  matchUnlessEntered,
  unmatchLine,
  type LineMatch,
} from '../../ledger/statements/decide-line.js';
import { proposalsFor, type LineProposal } from '../../ledger/statements/proposals.js';
import { may, usePage } from '../frame/context.js';
import { action, type Page } from '../frame/page.js';
import { Fold } from '../parts/blocks.js';
import { Button, choices, Field, Fields, Form } from '../parts/form.js';
import { counted, Money, OnDay, onSale, paidFor, State } from '../parts/values.js';
import { memberNamedIn } from './find-by-typing.js';
import { WHO } from './sale-fields.js';
import { Buys, LINES_PATH, LineWording } from './statement-parts.js';

export async function waitingLines(reading: Reading, lines: Line[]): Promise<VNode> {
  const proposals = await proposalsFor(reading, lines);
  const all = [...proposals.values()].flat();
  const names = await namesOf(
    reading,
    all.flatMap(({ dues, twins }) => [...dues, ...twins].map(({ memberId }) => memberId)),
  );
  return (
    <>
      {lines.map((line) => (
        <WaitingLine line={line} proposals={proposals.get(line.id) ?? []} names={names} />
      ))}
    </>
  );
}

function WaitingLine({
  line,
  proposals,
  names,
}: {
  line: Line;
  proposals: LineProposal[];
  names: NamesById;
}): VNode {
  const { caller, config } = usePage();
  const path = `${LINES_PATH}/${line.id}`;
  const mayAct = may(caller, 'payments:write');
  const seen = proposals.flatMap(({ twins }) => twins.map((twin) => twin.id)).join();
  return (
    <article class="line">
      <div class="stack">
        <p>
          <b class="price">
            <Money amount={line.amount} currency={line.currency} />
          </b>
          <small>
            <OnDay day={line.bookedOn} />
          </small>
        </p>
        <p class="wording">
          <LineWording line={line} />
        </p>
        {line.doubt && <p class="why">{DOUBTS[line.doubt]}</p>}
      </div>
      <div class="stack">
        {proposals.map((proposal, at) => (
          <Suggestion
            {...{ line, proposal, names, seen }}
            action={mayAct && `${path}/match`}
            isFirst={at === 0}
          />
        ))}
        {proposals.length === 0 && <p class="soft">Nothing in it points to a member.</p>}
        {mayAct && (
          <div class="otherwise">
            <Fold
              title={proposals.length > 0 ? 'Another member or plan' : 'Choose the member'}
              action={`${path}/match`}
            >
              <Form action={`${path}/match`} submit="Record the payment" hidden={{ seen }}>
                <Fields>
                  <Field
                    name="member"
                    label="Member"
                    required
                    hint={WHO}
                    value={proposals[0]?.member.number}
                  />
                  <Field
                    name="plan"
                    label="Plan"
                    options={choices(onSale(config), 'What they owe or would renew')}
                  />
                  {config.chapters.length > 0 && (
                    <Field
                      name="chapter"
                      label="Chapter"
                      options={choices(config.chapters, 'Where they are')}
                    />
                  )}
                </Fields>
              </Form>
            </Fold>
            <Button action={`${path}/ignore`}>Not for a membership</Button>
          </div>
        )}
      </div>
    </article>
  );
}

interface SuggestionProps {
  line: Line;
  proposal: LineProposal;
  names: NamesById;
  action: string | false;
  isFirst: boolean;
  /** The hand-entered payments that are shown beside the line. */
  seen: string;
}

function Suggestion({
  line,
  proposal: { member, clue, twins, dues, isEarly, undecided },
  names,
  action,
  isFirst,
  seen,
}: SuggestionProps): VNode {
  const { config } = usePage();
  const [only] = dues.length === 1 ? dues : [];
  const off = Number(line.amount) - totalOf(dues);
  const isOwnCurrency = line.currency === config.organisation.currency;
  const isPlain =
    isFirst &&
    off === 0 &&
    isOwnCurrency &&
    !line.reversal &&
    !line.returned &&
    !isEarly &&
    !undecided;
  return (
    <div class="suggestion">
      <div>
        <a href={`/admin/members/${member.id}`}>{nameOf(member)}</a>{' '}
        <span class="soft">no. {member.number}</span> {member.left && <State of={member.left} />}
        <small>{CLUES[clue]}.</small>
        {twins.map((twin) => (
          <small>
            Entered by hand:{' '}
            <a href={`/admin/payments/${twin.id}`}>
              {paidFor(config, twin)} for {names.get(twin.memberId)}
            </a>
            , <OnDay day={twin.paidAt} />
          </small>
        ))}
        {dues.map((due) => (
          <Buys due={due} names={only?.memberId === member.id ? null : names} />
        ))}
        {isEarly && twins.length === 0 && (
          <small class="why">They had paid already, so this would buy a further term.</small>
        )}
        {dues.length === 0 && twins.length === 0 && (
          <small>They have nothing to renew. Choose a plan below.</small>
        )}
        {dues.length > 0 && (off !== 0 || !isOwnCurrency) && (
          <small class="why">
            It costs <Money amount={totalOf(dues)} />
            {isOwnCurrency && (
              <>
                , so this is <Money amount={Math.abs(off)} /> too {off < 0 ? 'little' : 'much'}
              </>
            )}
            .
          </small>
        )}
      </div>
      {action && (
        <div class="row">
          {undecided && (
            <a class="button" href={`/admin/applications/${undecided}`}>
              Decide on the application
            </a>
          )}
          {twins.length > 0 && (
            <Button
              action={action}
              look="main"
              hidden={{ payments: twins.map(({ id }) => id).join() }}
            >
              It is that payment
            </Button>
          )}
          {dues.length > 0 && (
            <Button
              action={action}
              look={isPlain && twins.length === 0 ? 'main' : 'plain'}
              hidden={{
                member: only?.memberId ?? member.id,
                plan: only?.plan.code,
                chapter: only?.chapterCode ?? undefined,
                seen,
              }}
            >
              {twins.length > 0
                ? 'Record it as well'
                : `Record for ${only ? names.get(only.memberId) : 'the household'}`}
            </Button>
          )}
        </div>
      )}
    </div>
  );
}

export function lineActions(on: Page): Page[] {
  const acting = { scope: 'payments:write', params: idParams, on } as const;
  const back = ({ id }: Line): string => `${on.path}?line=${id}`;
  return [
    action(
      {
        ...acting,
        path: `${LINES_PATH}/:id/match`,
        body: async (typed, reading): Promise<LineMatch & { seen?: string }> =>
          typed.payments
            ? parseInput(z.object({ payments: z.array(id).max(40) }), {
                payments: typed.payments.split(','),
              })
            : {
                seen: typed.seen,
                member: (await memberNamedIn(reading, typed, 'member')).id,
                ...parseInput(z.object({ plan: code.optional(), chapter: code.optional() }), typed),
              },
      },
      async ({ params, body, write }) => {
        const seen = body.seen?.split(',') ?? [];
        const line = await write((change) => matchUnlessEntered(change, params.id, body, seen));
        if (line.state === 'matched') return { to: back(line) };
        return {
          to: back(line),
          notice:
            'Nothing was recorded: a payment like it has been entered by hand. Say whether it is that one.',
        };
      },
    ),
    action({ ...acting, path: `${LINES_PATH}/:id/ignore` }, async ({ params, write }) => ({
      to: back(await write((change) => ignoreLine(change, params.id))),
    })),
    action({ ...acting, path: `${LINES_PATH}/:id/unmatch` }, async ({ params, write }) => {
      const line = await write((change) => unmatchLine(change, params.id));
      return {
        to: back(line),
        notice: 'The line waits again. Any payment that it had made is void.',
      };
    }),
    action(
      {
        scope: acting.scope,
        on,
        path: `${LINES_PATH}/ignore-unknown`,
        body: z.object({ upTo: count(1, 2 ** 31 - 1) }),
      },
      async ({ body, write }) => {
        const ignored = await write((change) => ignoreUnknown(change, body.upTo));
        return {
          to: on.path,
          notice: `${counted(ignored, 'line was', 'lines were')} set aside. Each statement's page can undo that.`,
        };
      },
    ),
  ];
}
