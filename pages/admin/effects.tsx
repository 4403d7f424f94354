// What a previewed change does to terms, credit and mail.
import type { VNode } from 'preact';
import { sameInstant } from '../../domain/calendar.js';
import { isVoid } from '../../domain/terms/term.js';
import { asLabel } from '../../domain/words.js';
import type { Preview } from '../../ledger/corrections/preview.js';
import type { Reading } from '../../ledger/records/ledger.js';
import type { StoredTerm } from '../../ledger/records/term.js';
import { namesOf, type NamesById } from '../../ledger/reports/names.js';
import { usePage } from '../frame/context.js';
import { Table } from '../parts/blocks.js';
import { whyNot } from '../parts/tables.js';
import { Timeline } from '../parts/timeline.js';
import { Money, named, OnDay, TermBadge, TermDates } from '../parts/values.js';

type Named = { names: NamesById };

export async function effectsOf(reading: Reading, made: Preview): Promise<VNode> {
  const { terms, messages, credit } = made;
  const names = await namesOf(reading, [
    ...terms.flatMap(({ before, after }) => [before?.memberId, after.memberId]),
    ...messages.map(({ after }) => after.recipientId),
    ...credit.map(({ memberId }) => memberId),
  ]);
  const drawn = terms.find(hasNewDates)?.after;
  return (
    <>
      <h2>Terms</h2>
      {terms.length === 0 ? <p>No term changes now.</p> : <Terms terms={terms} names={names} />}
      {drawn && (
        <small>
          The {named(reading.config.plans, drawn.planCode)} term of {names.get(drawn.memberId)}{' '}
          after saving, with its mail to come
        </small>
      )}
      {drawn && (
        <Timeline
          term={drawn}
          marks={messages
            .map(({ after }) => after)
            .filter(({ termId, state }) => termId === drawn.id && state === 'scheduled')}
        />
      )}
      {credit.length > 0 && <h2>Credit</h2>}
      {credit.map(({ memberId, before, after }) => (
        <p>
          The credit of {names.get(memberId)} goes from <Money amount={before} /> to{' '}
          <strong>
            <Money amount={after} />
          </strong>
          .
        </p>
      ))}
      <h2>Mail</h2>
      <Mail made={made} names={names} />
    </>
  );
}

function hasNewDates({ before, after }: Preview['terms'][number]): boolean {
  const dates = ['startsAt', 'endsAt', 'cutoffAt'] as const;
  return !isVoid(after) && !(before && dates.every((at) => sameInstant(before[at], after[at])));
}

function Terms({ terms, names }: Pick<Preview, 'terms'> & Named): VNode {
  return (
    <Table
      rows={terms}
      empty=""
      columns={{
        Member: ({ before, after }) =>
          [...new Set([(before ?? after).memberId, after.memberId])]
            .map((id) => names.get(id))
            .join(' → '),
        'As it is': ({ before }) => (before ? <TermInBrief term={before} /> : 'No term'),
        'After saving': ({ after }) => <TermInBrief term={after} />,
      }}
    />
  );
}

function TermInBrief({ term }: { term: StoredTerm }): VNode {
  const { config, now } = usePage();
  const { accessEndsAt, handoverAt, cancellation, nextPlanCode } = term;
  if (isVoid(term))
    return (
      <>
        <TermBadge term={term} />
        <small>It counts for nothing</small>
      </>
    );
  const details = [
    named(config.plans, term.planCode),
    named(config.chapters, term.chapterCode),
    nextPlanCode && `Renews as ${named(config.plans, nextPlanCode)}`,
    term.autoRenews && 'Renews automatically',
    cancellation === 'at-end' && 'Cancelled at its end',
  ];
  return (
    <>
      <TermDates term={term} /> <TermBadge term={term} />
      <small>{details.filter(Boolean).join(' · ')}</small>
      {accessEndsAt && (
        <small>
          {accessEndsAt <= term.startsAt ? (
            'Gives no access'
          ) : sameInstant(accessEndsAt, handoverAt) ? (
            <>
              The next term takes over on <OnDay day={accessEndsAt} />
            </>
          ) : (
            <>
              {accessEndsAt <= now ? 'Access ended on' : 'Access until'}{' '}
              <OnDay day={new Date(accessEndsAt.getTime() - 1)} />
            </>
          )}
        </small>
      )}
    </>
  );
}

function Mail({ made: { messages }, names }: { made: Preview } & Named): VNode {
  const { now } = usePage();
  const changed = messages.filter(
    ({ before, after }) => before?.state !== after.state || !sameInstant(before.dueAt, after.dueAt),
  );
  if (changed.length === 0) return <p>Nobody is written to, and no planned mail changes.</p>;

  // One row for a letter that goes to several people.
  const letterOf = ({ before, after }: Preview['messages'][number]): string =>
    [after.termId, after.key, before?.state, after.state, after.reason].join();
  const letters = changed.filter(
    (row, index) => changed.findIndex((other) => letterOf(other) === letterOf(row)) === index,
  );
  const termIds = letters.map(({ after }) => after.termId);
  return (
    <Table
      rows={letters.toSorted(
        (a, b) => termIds.indexOf(a.after.termId) - termIds.indexOf(b.after.termId),
      )}
      empty=""
      columns={{
        Message: ({ after }) => asLabel(after.template),
        'As it is': ({ before }) =>
          before?.state === 'scheduled' ? <OnDay day={before.dueAt} /> : 'Not due',
        'After saving': ({ after }) =>
          after.state !== 'scheduled' ? (
            <>
              Not sent<small class="beside">{whyNot(after.reason)}</small>
            </>
          ) : (
            <strong>{after.dueAt <= now ? 'Goes out at once' : <OnDay day={after.dueAt} />}</strong>
          ),
        To: (row) =>
          changed
            .filter((other) => letterOf(other) === letterOf(row))
            .map(({ after }) => names.get(after.recipientId ?? ''))
            .join(', '),
      }}
    />
  );
}
