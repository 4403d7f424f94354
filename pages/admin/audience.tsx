// The filters that the members list and an announcement share.
import type { VNode } from 'preact';
import { z } from 'zod';
import type { Values } from '../../api/http/guard.js';
import { count, flag, memberSearch } from '../../api/http/inputs.js';
import { NO_CHAPTER, type Config } from '../../domain/config/config.js';
import { fieldsOf } from '../../domain/config/field.js';
import { code, day, parseInput } from '../../domain/fields.js';
import { translatorForStaff } from '../../domain/languages/translator.js';
import { asLabel } from '../../domain/words.js';
import type { Audience } from '../../ledger/announcements/audience.js';
import type { Reading } from '../../ledger/records/ledger.js';
import { LEAVING_REASONS } from '../../ledger/records/member.js';
import { daysAhead } from '../../ledger/reports/member-list.js';
import { STANDINGS, WAITING, type StandingFilter } from '../../ledger/reports/standing.js';
import { usePage } from '../frame/context.js';
import { tickedIn } from '../frame/inputs.js';
import { choices, Field } from '../parts/form.js';
import { counted, named } from '../parts/values.js';

export const listFilters = z.object({
  ...memberSearch,
  standing: z.enum([...STANDINGS, ...LEAVING_REASONS, 'any-leaver']).optional(),
  plan: code.optional(),
  chapter: code.optional(),
  renewed: flag.optional(),
  endsBy: day.optional(),
  applied: z.enum(WAITING).optional(),
  joinedSince: day.optional(),
});

export const MOST_TICKED = 500;

/** The member numbers of the ticked boxes, which are named `n:` and the number. */
export function tickedNumbers(typed: Values): number[] {
  const ticks = z.object({
    ticked: z
      .array(count(0, 2 ** 31 - 1))
      .max(MOST_TICKED, `must be at most ${MOST_TICKED} members`),
  });
  return parseInput(ticks, { ticked: tickedIn(typed, 'n') }).ticked;
}

export function renewalFilter(
  { renewed, endsBy }: z.output<typeof listFilters>,
  reading: Reading,
): Pick<StandingFilter, 'renewed' | 'endsBy'> {
  if (renewed === undefined) return {};
  return { renewed, endsBy: endsBy ?? daysAhead(reading, reading.now) };
}

export function ListFilterFields({
  values = {},
  withLeft,
}: {
  values?: Values;
  withLeft?: boolean;
}): VNode {
  const { config } = usePage();
  const { plans, chapters } = config;
  const field = (
    name: string,
    label: string,
    more: Partial<Parameters<typeof Field>[0]> = {},
  ): VNode => <Field name={name} label={label} value={values[name]} {...more} />;
  return (
    <>
      {field('search', 'Search', { type: 'search' })}
      {field('standing', 'Standing', {
        options: [
          ['', 'Any'],
          ['active', 'Active'],
          ['grace', 'In grace'],
          ['upcoming', 'Starts later'],
          ['lapsed', 'Lapsed'],
          ...(withLeft
            ? [
                ['any-leaver', 'Left'] as const,
                ...LEAVING_REASONS.map((reason) => [reason, asLabel(reason)] as const),
              ]
            : []),
          ['none', 'No membership'],
        ],
      })}
      {field('renewed', 'Renewal', {
        options: [
          ['', 'Any'],
          ['false', 'Not yet renewed'],
          ['true', 'Paid up'],
        ],
      })}
      {field('endsBy', 'For terms ending by', { type: 'date' })}
      {field('applied', 'Application', {
        options: [['', 'Any'], ...WAITING.map((state) => [state, asLabel(state)] as const)],
      })}
      {field('joinedSince', 'Joined since', { type: 'date' })}
      {field('plan', 'Plan', { options: choices(plans, 'Any') })}
      {chapters.length > 0 &&
        field('chapter', 'Chapter', {
          options: [...choices(chapters, 'Any'), [NO_CHAPTER, 'No chapter']],
        })}
      {field('field', 'Field', {
        options: [
          ['', 'Any'],
          ...fieldsOf(config).map(({ code, label }) => [code, label] as const),
        ],
      })}
      {field('value', 'Its value')}
    </>
  );
}

export function audienceInWords(
  {
    standing,
    plan,
    chapter,
    group,
    renewed,
    endsBy,
    search,
    field,
    value,
    members,
    applied,
    joinedSince,
  }: Audience,
  config: Config,
  /** Those that its writer is limited to. */
  chapters: readonly string[] = [],
): string {
  const within = chapter ? [chapter] : chapters;
  const parts = [
    members && counted(members.length, 'chosen member'),
    standing &&
      {
        active: 'active',
        grace: 'in grace',
        upcoming: 'starting later',
        left: 'who have left',
        lapsed: 'lapsed',
        none: 'with no membership',
      }[standing],
    renewed !== undefined &&
      `${renewed ? 'paid up' : 'not yet renewed'}${endsBy ? `, for terms ending by ${translatorForStaff(config.organisation).shortDay(endsBy)}` : ''}`,
    applied && asLabel(applied).toLowerCase(),
    joinedSince &&
      `who joined since ${translatorForStaff(config.organisation).shortDay(joinedSince)}`,
    plan && `on ${named(config.plans, plan)}`,
    within.length > 0 &&
      `in ${within.map((each) => (each === NO_CHAPTER ? 'no chapter' : named(config.chapters, each))).join(' or ')}`,
    group && `in the group ${named(config.groups, group)}`,
    search && `matching "${search}"`,
    field &&
      `with ${fieldsOf(config).find(({ code }) => code === field)?.label ?? field}${value ? ` "${value}"` : ''}`,
  ].filter(Boolean);
  return parts.length > 0
    ? `Members: ${parts.join('; ')}`
    : 'Everyone on record, also those who have lapsed';
}
