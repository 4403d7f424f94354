// Dates in the club's zone, money in its currency, and states in plain words.
import type { VNode } from 'preact';
import type { Services } from '../../api/http/services.js';
import { dayBefore, dayOf, sameInstant, startOfDay, type Day } from '../../domain/calendar.js';
import type { Config } from '../../domain/config/config.js';
import type { Plan } from '../../domain/config/plan.js';
import { ENGLISH, isKey, type Translator } from '../../domain/languages/translator.js';
import { firstDayOf, isVoid, lastDayOf, stateAt, type Term } from '../../domain/terms/term.js';
import { asLabel } from '../../domain/words.js';
import type { Payment } from '../../ledger/records/payment.js';
import type { NamesById } from '../../ledger/reports/names.js';
import type { MemberStanding } from '../../ledger/reports/standing.js';
import { usePage } from '../frame/context.js';
import { Badge, type Tone } from './blocks.js';

export function OnDay({ day }: { day: Day | Date }): VNode {
  const { t, config } = usePage();
  const { timeZone } = config.organisation;
  const iso = typeof day === 'string' ? day : dayOf(day, timeZone);
  return <time dateTime={iso}>{t.shortDay(iso)}</time>;
}

export function When({ at }: { at: Date }): VNode {
  const { t, config } = usePage();
  const { timeZone } = config.organisation;
  return (
    <time dateTime={at.toISOString()}>
      {t.shortDay(dayOf(at, timeZone))}, {t.time(at, timeZone)}
    </time>
  );
}

/** A start or an end. One at midnight is given as the first or the last day, as a club would say it. */
export function Boundary({ at, is }: { at: Date; is: 'start' | 'end' }): VNode {
  const { timeZone } = usePage().config.organisation;
  if (!sameInstant(at, startOfDay(dayOf(at, timeZone), timeZone))) return <When at={at} />;
  return <OnDay day={is === 'end' ? dayBefore(at, timeZone) : at} />;
}

export function Money({ amount, currency }: { amount: number | bigint; currency?: string }): VNode {
  const { t, config } = usePage();
  return <>{t.money(amount, currency ?? config.organisation.currency)}</>;
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`;
}

export function TermDates({ term }: { term: Term }): VNode {
  const { t } = usePage();
  const lastDay = lastDayOf(term);
  const first = <OnDay day={firstDayOf(term)} />;
  if (!lastDay) return <>{t.rich('dates.fromForLife', { first })}</>;
  if (lastDay !== firstDayOf(term) || !term.endsAt)
    return <>{t.rich('dates.range', { first, last: <OnDay day={lastDay} /> })}</>;
  const end = t.time(term.endsAt, term.timeZone);
  return <>{t.rich('dates.hours', { start: <When at={term.startsAt} />, end })}</>;
}

export function lastDayOfGrace({ endsAt, cutoffAt, timeZone }: Term): Day | null {
  return endsAt && cutoffAt && cutoffAt > endsAt ? dayBefore(cutoffAt, timeZone) : null;
}

/** The words of a state that members see are in the catalogue. */
const STATES: Record<string, [Tone, string?]> = {
  active: ['good'],
  paid: ['good'],
  sent: ['good'],
  applied: ['good'],
  delivered: ['good'],
  done: ['good'],
  accepted: ['good'],
  created: ['info'],
  expiring: ['warn'],
  grace: ['warn'],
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
  upcoming: ['info'],
  pending: ['info'],
  renewed: ['info'],
  scheduled: ['info'],
  running: ['info'],
  received: ['info'],
  cancelled: ['bad'],
  failed: ['bad'],
  lost: ['bad'],

  suppressed: ['quiet', 'Not sent'],
};

export function State({ of }: { of: string }): VNode {
  const { t } = usePage();
  const [tone, words] = STATES[of] ?? ['quiet'];
  const key = `state.${of}`;
  return <Badge tone={tone}>{isKey(key) ? t(key) : (words ?? asLabel(of))}</Badge>;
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

const SOURCES = new Map([
  ['purchase', 'Paid for'],
  ['legacy', 'Imported'],
  ['manual', 'Added by hand'],
]);

/** Any other source is a label that staff typed. */
export function howObtained(source: string): string {
  return SOURCES.get(source) ?? `Given as ${source}`;
}

export function howPaid({ source, method }: Payment, t = ENGLISH): string {
  const key = source === 'offline' && method ? `method.${method}` : `source.${source}`;
  return isKey(key) ? t(key) : asLabel(source);
}

export function paidFor({ plans }: Config, { planCode, purpose }: Payment, t = ENGLISH): string {
  const plan = named(plans, planCode);
  return purpose === 'term' ? plan : t('payments.upgrade', { plan });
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

export function termInWords({ term }: Plan, t: Translator): string {
  if (term.kind === 'lifetime') return t('dates.forLife');
  if (term.kind === 'season')
    return t('dates.range', { first: t.shortDay(term.firstDay), last: t.shortDay(term.lastDay) });
  const length = t.duration(term.length);
  return term.kind === 'fixed'
    ? t('dates.fixed', { length, day: t.dayOfYear(term.starts) })
    : length;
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
    <p class="for-operators soft">
      For whoever runs Tenure: <a href={href}>Open in Temporal</a>
    </p>
  );
}
