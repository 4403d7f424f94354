// A plan's form as an entry of the configuration. `checkConfig` then judges it like any other.
import { z } from 'zod';
import type { Values } from '../../../api/http/guard.js';
import { count } from '../../../api/http/inputs.js';
import { negated } from '../../../domain/calendar.js';
import type { Config } from '../../../domain/config/config.js';
import { trackOf, type Plan } from '../../../domain/config/plan.js';
import { day, parseInput } from '../../../domain/fields.js';
import { MAX_SEATS } from '../../../domain/seats/kinds.js';
import { MAX_DURATION_DAYS } from '../../../domain/terms/conditions.js';
import { dayOfYearFromWords } from '../../../domain/words.js';
import type { Reading } from '../../../ledger/records/ledger.js';
import {
  lengthInWords,
  linesIn,
  money,
  rowsIn,
  setting,
  ticked,
  tickedIn,
} from '../../frame/inputs.js';
import { onSale } from '../../parts/values.js';
import { finerPointsIn } from './finer-points.js';

export interface PlanForm extends Record<string, unknown> {
  name?: string;
  newCode?: string;
  seats: { plan?: string }[];
}

/** No code can be this. */
export const OWN_TRACK = '-';

/** Plans renew one another unless told otherwise: the track that most of those on sale have. */
export function usualTrack(config: Config): string | undefined {
  const tracks = onSale(config).map(trackOf);
  const count = (track: string): number => tracks.filter((each) => each === track).length;
  return tracks.toSorted((a, b) => count(b) - count(a))[0];
}

export function planIn(form: Values, { config }: Reading, edited?: { code?: string }): PlanForm {
  const { currency } = config.organisation;
  const { kind, name, description, renewal, sale, chapter } = form;
  const { price, grace, length } = parseInput(
    z.object({
      price: money(currency),
      grace: lengthInWords.optional(),
      length: kind === 'rolling' || kind === 'fixed' ? lengthInWords : z.unknown().optional(),
    }),
    form,
  );
  const { firstDay, lastDay } = form;
  const [rollover, starts] = [form.rollover, form.starts].map(
    (each) => each && dayOfYearFromWords(each),
  );
  const terms: Record<string, object> = {
    rolling: { length, rollover },
    fixed: { length, starts, rollover },
    season: { firstDay, lastDay },
  };
  return {
    newCode: form.newCode,
    name,
    description,
    price,
    term: { kind, ...terms[kind ?? ''] },
    grace,
    renewal,
    track:
      form.track === OWN_TRACK
        ? undefined
        : (form.track ?? (edited?.code ? undefined : usualTrack(config))),
    prices: pricesIn(form, currency),
    sale,
    approval: !!form.approval,
    chapter,
    prorate: !!form.prorate && (kind === 'fixed' || kind === 'season'),
    archived: !!form.archived,
    stripePrices: linesIn(form.stripePrices),
    reminders: form.ownReminders ? remindersIn(form) : undefined,
    seats: seatsIn(form, currency),
    ...finerPointsIn(form),
  };
}

/** What the form has no field for is kept from the plan as it was. */
export function editedPlan(
  old: Partial<Plan> & { code: string },
  { newCode, ...form }: PlanForm,
): PlanForm & { code: string } {
  return {
    ...old,
    ...form,
    track: form.track === old.code ? old.track : form.track,
  };
}

/** Rows left at "None" are not judged, but keep their place so that a fault names the right row. */
function filled<Row extends z.ZodType>(
  form: Values,
  list: string,
  key: string,
  row: Row,
): z.output<Row>[] {
  const rows = rowsIn(form, list).map((values) => (values[key] ? values : null));
  const read =
    parseInput(z.record(z.string(), z.array(row.nullable())), { [list]: rows })[list] ?? [];
  return read.filter((each): each is z.output<Row> => each !== null);
}

function pricesIn(form: Values, currency: string): object[] {
  const row = z.object({ price: money(currency), day, goesBy: z.enum(['from', 'forTermsFrom']) });
  return filled(form, 'prices', 'price', row).map(({ price, day, goesBy }) => ({
    [goesBy]: day,
    price,
  }));
}

function remindersIn(form: Values): object[] {
  return filled(
    form,
    'reminders',
    'template',
    z.object({ template: setting, offset: lengthInWords, timing: z.string() }).catchall(setting),
  ).map(({ template, offset, timing, ...ticks }) => {
    const states = tickedIn(ticks, 'state');
    const [side, anchor] = timing.split(' ');
    return {
      template,
      anchor,
      offset: side === 'before' ? negated(offset) : offset,
      states: states.length > 0 ? states : undefined,
    };
  });
}

function seatsIn(form: Values, currency: string): PlanForm['seats'] {
  const seat = z.object({
    plan: setting,
    count: count(0, MAX_SEATS),
    days: count(1, MAX_DURATION_DAYS).optional(),
    price: money(currency).optional(),
    paid: ticked,
    codeLife: lengthInWords.optional(),
  });
  return filled(form, 'seats', 'plan', seat).map((row) => ({
    ...row,
    method: row.days ? 'fixed_days' : 'copy',
  }));
}
