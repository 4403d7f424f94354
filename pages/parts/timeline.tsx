// A term drawn to scale. Positions are percentages, so the words keep their size on a phone.
import type { VNode } from 'preact';
import { dayBefore, earliest } from '../../domain/calendar.js';
import { firstDayOf, lastDayOf, type Term } from '../../domain/terms/term.js';
import { asLabel } from '../../domain/words.js';
import { usePage } from '../frame/context.js';
import { lastDayOfGrace } from './values.js';

export interface Mark {
  dueAt: Date;
  template: string;
  state: string;
}

const YEAR_MS = 365 * 86_400_000;
const LOOKS: Record<string, string> = { sent: 'gone', captured: 'gone', scheduled: 'coming' };

export function Timeline({ term, marks }: { term: Term; marks: Mark[] }): VNode {
  const { t, now } = usePage();
  const { startsAt, endsAt, cutoffAt, accessEndsAt } = term;
  const last = cutoffAt ?? new Date(Math.max(+now, +startsAt) + YEAR_MS);
  // Today is pinned to an edge when it lies far outside, so that the term itself keeps its room.
  const [from, to] = [
    Math.min(+startsAt, ...marks.map(({ dueAt }) => +dueAt)),
    Math.max(+last, ...marks.map(({ dueAt }) => +dueAt)),
  ];
  const share = (at: Date): number =>
    Math.min(Math.max(2 + (96 * (+at - from)) / (to - from), 0), 100);
  const x = (at: Date): string => `${share(at).toFixed(2)}%`;
  const band = (look: string, start: Date, end: Date): VNode | false =>
    end > start && (
      <rect
        class={look}
        x={x(start)}
        width={`${(share(end) - share(start)).toFixed(2)}%`}
        y="50"
        height="14"
      />
    );
  const anchor = (at: Date): 'start' | 'middle' | 'end' =>
    share(at) < 12 ? 'start' : share(at) > 88 ? 'end' : 'middle';
  const label = (at: Date, name: string, day: string, row: number, side = anchor(at)): VNode => (
    <>
      <line x1={x(at)} x2={x(at)} y1="50" y2={72 + row * 34} />
      <text x={x(at)} y={86 + row * 34} text-anchor={side} class="strong">
        {name}
      </text>
      <text x={x(at)} y={100 + row * 34} text-anchor={side}>
        {t.shortDay(day)}
      </text>
    </>
  );

  const [lastDay, graceDay] = [lastDayOf(term), lastDayOfGrace(term)];
  const endsEarly = !!endsAt && share(endsAt) < 45;
  const words = t('timeline.summary', {
    end: graceDay ? 'grace' : lastDay ? 'day' : 'never',
    first: t.shortDay(firstDayOf(term)),
    last: lastDay && t.shortDay(lastDay),
    grace: graceDay && t.shortDay(graceDay),
  });
  const today = t('timeline.today');
  return (
    <svg width="100%" height={graceDay ? 140 : 106} role="img" aria-label={words}>
      {band('void', startsAt, last)}
      {band('paid', startsAt, earliest(endsAt ?? last, accessEndsAt))}
      {endsAt && band('grace', endsAt, earliest(last, accessEndsAt))}
      {label(startsAt, t('timeline.start'), firstDayOf(term), 0, 'start')}
      {endsAt &&
        lastDay &&
        label(
          endsAt,
          t('timeline.lastDay'),
          lastDay,
          Number(endsEarly && !!graceDay),
          endsEarly ? 'start' : 'end',
        )}
      {cutoffAt &&
        graceDay &&
        label(
          cutoffAt,
          t('timeline.cutoff'),
          dayBefore(cutoffAt, term.timeZone),
          Number(!endsEarly),
          'end',
        )}
      {!endsAt && (
        <text x="98%" y="86" text-anchor="end" class="strong">
          {t('dates.forLife')}
        </text>
      )}
      {marks.map(({ dueAt, template, state }) => (
        <circle class={LOOKS[state] ?? 'dropped'} cx={x(dueAt)} cy="36" r="5">
          <title>{asLabel(template)}</title>
        </circle>
      ))}
      <line class="today" x1={x(now)} x2={x(now)} y1="18" y2="68" />
      <text class="today" x={x(now)} y="12" text-anchor={anchor(now)}>
        {+now < from ? `← ${today}` : +now > to ? `${today} →` : today}
      </text>
    </svg>
  );
}
