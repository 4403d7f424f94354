// Dates in the club's zone, money in its currency, and states in plain words.
import type { VNode } from 'preact';
import type { Services } from '../../api/http/services.js';
import { dayBefore, dayOf, inWords, type Day } from '../../domain/calendar.js';
import type { Config } from '../../domain/config/config.js';
import type { Plan } from '../../domain/config/plan.js';
import { moneyInWords } from '../../domain/money.js';
import { firstDayOf, isVoid, lastDayOf, stateAt, type Term } from '../../domain/terms/term.js';
import { asLabel } from '../../domain/words.js';
import { METHODS, type Payment, type PaymentMethod } from '../../ledger/records/payment.js';
import type { NamesById } from '../../ledger/reports/names.js';
import type { MemberStanding } from '../../ledger/reports/standing.js';
import { usePage } from '../frame/context.js';
import { Badge, type Tone } from './blocks.js';

const DAY = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeZone: 'UTC' });

export function shortDay(day: Day): string {
  return DAY.format(new Date(day));
}

export function OnDay({ day }: { day: Day | Date }): VNode {
  const { timeZone } = usePage().config.organisation;
  const iso = typeof day === 'string' ? day : dayOf(day, timeZone);
  return <time dateTime={iso}>{shortDay(iso)}</time>;
}

function timeOfDay(at: Date, timeZone: string): string {
  return at.toLocaleTimeString('en-GB', { timeStyle: 'short', timeZone });
}

export function When({ at }: { at: Date }): VNode {
  const { timeZone } = usePage().config.organisation;
  return (
    <time dateTime={at.toISOString()}>
      {shortDay(dayOf(at, timeZone))}, {timeOfDay(at, timeZone)}
    </time>
  );
}

export function Money({ amount, currency }: { amount: number | bigint; currency?: string }): VNode {
  const { organisation } = usePage().config;
  return <>{moneyInWords(Number(amount), currency ?? organisation.currency)}</>;
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`;
}

export function TermDates({ term }: { term: Term }): VNode {
  const lastDay = lastDayOf(term);
  if (!lastDay)
    return (
      <>
        From <OnDay day={firstDayOf(term)} />, for life
      </>
    );
  if (lastDay === firstDayOf(term) && term.endsAt)
    return (
      <>
        <When at={term.startsAt} /> to {timeOfDay(term.endsAt, term.timeZone)}
      </>
    );
  return (
    <>
      <OnDay day={firstDayOf(term)} /> to <OnDay day={lastDay} />
    </>
  );
}

export function lastDayOfGrace({ endsAt, cutoffAt, timeZone }: Term): Day | null {
  return endsAt && cutoffAt && cutoffAt > endsAt ? dayBefore(cutoffAt, timeZone) : null;
}

const STATES: Record<string, [Tone, string?]> = {
  active: ['good'],
  paid: ['good'],
  sent: ['good'],
  applied: ['good'],
  delivered: ['good'],
  done: ['good'],
  accepted: ['good', 'Taken'],
  created: ['info', 'Free'],
  expiring: ['warn', 'In grace'],
  grace: ['warn', 'In grace'],
  joined: ['good'],
  matched: ['good'],
  suggested: ['warn', 'To confirm'],
  unmatched: ['warn', 'To match'],
  'awaiting-approval': ['warn'],
  'awaiting-payment': ['info'],
  declined: ['bad'],
  attention: ['warn', 'Needs attention'],
  disputed: ['warn'],
  'partly-refunded': ['warn'],
  upcoming: ['info', 'Starts later'],
  pending: ['info'],
  renewed: ['info'],
  scheduled: ['info'],
  running: ['info'],
  received: ['info'],
  cancelled: ['bad'],
  failed: ['bad'],
  lost: ['bad', 'Dispute lost'],
  none: ['quiet', 'No membership'],
  suppressed: ['quiet', 'Not sent'],
  canceled: ['quiet', 'Released'],
};

export function State({ of }: { of: string }): VNode {
  const [tone, words] = STATES[of] ?? ['quiet'];
  return <Badge tone={tone}>{words ?? asLabel(of)}</Badge>;
}

export function TermBadge({ term }: { term: Term }): VNode {
  const state = stateAt(term, usePage().now);
  if (isVoid(term)) return <State of="void" />;
  return <State of={state === 'pending' ? 'upcoming' : state} />;
}

/** How someone left stands in place of "Lapsed", and beside a standing that still runs. */
export function StandingBadge({
  row: { member, standing },
  at,
}: {
  row: MemberStanding;
  at?: Date;
}): VNode {
  const { now } = usePage();
  const left = member.leftAt && member.leftAt <= (at ?? now) && member.left;
  return (
    <>
      {standing !== 'left' && <State of={standing} />} {left && <State of={left} />}
    </>
  );
}

export const HOW_CANCELLED = {
  now: 'At once',
  'at-end': 'At the end',
  refund: 'By a refund',
  dispute: 'By a lost dispute',
  void: 'Void',
  paused: 'While its subscription is paused',
};

export function howPaid({ source, method }: Payment): string {
  return source === 'offline' && method ? METHODS[method as PaymentMethod] : asLabel(source);
}

export function paidFor({ plans }: Config, { planCode, purpose }: Payment): string {
  return `${named(plans, planCode)}${purpose === 'term' ? '' : ` (${purpose})`}`;
}

export function MemberLink({ id, names }: { id: string; names: NamesById }): VNode {
  return <a href={`/admin/members/${id}`}>{names.get(id)}</a>;
}

/** The name of a plan, chapter or group, which may since have been removed. */
export function named(list: { code: string; name: string }[], code: string | null): string {
  return list.find((each) => each.code === code)?.name ?? code ?? '';
}

export function onSale({ plans }: Config): Plan[] {
  return plans.filter(({ archived }) => !archived);
}

export function termInWords({ term }: Plan): string {
  if (term.kind === 'lifetime') return 'For life';
  if (term.kind === 'season') return `${shortDay(term.firstDay)} to ${shortDay(term.lastDay)}`;
  return term.kind === 'fixed'
    ? `${inWords(term.length)} from ${shortDay(`2001-${term.starts}`).slice(0, -5)}`
    : inWords(term.length);
}

export function OpenInTemporal({
  ui,
  workflowId,
}: {
  ui: Services['temporalUi'];
  workflowId: string;
}): VNode | null {
  if (!ui) return null;
  const href = `${ui.url}/namespaces/${encodeURIComponent(ui.namespace)}/workflows/${encodeURIComponent(workflowId)}`;
  return (
    <a class="button plain" href={href}>
      Open in Temporal
    </a>
  );
}
