// What would refuse every row is said once, before any row is read.
import type { Config } from '../config/config.js';
import { fieldsOf } from '../config/field.js';
import { Refusal } from '../refusal.js';
import { quoted } from './cells.js';
import { unreadPlaces, type Columns } from './columns.js';
import { layoutNamed } from './layouts.js';
import { Names } from './names.js';
import type { ImportOptions } from './options.js';

/** Refuses options that name a plan or a chapter which is not there. */
export function checkOptions({ plan, chapter, mapping }: ImportOptions, config: Config): void {
  const names = new Names(config, mapping);
  const check = (field: string, find: () => unknown): void => {
    try {
      find();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      throw new Refusal('missing', `${field}_not_found`, error.message);
    }
  };
  for (const name of [plan, ...Object.values(mapping?.plans ?? {})])
    if (name) check('plan', () => names.plans.find(name));
  for (const name of [chapter, ...Object.values(mapping?.chapters ?? {})])
    if (name) check('chapter', () => names.chapters.find(name));
  for (const code of Object.keys(mapping?.fields ?? {}))
    if (!fieldsOf(config).some((field) => field.code === code))
      throw new Refusal('missing', 'field_not_found', `There is no field ${quoted(code)}.`);
}

export function checkFile(columns: Columns, options: ImportOptions, config: Config): void {
  const { layout, header, places } = columns;
  const stop = (code: string, why: string): Refusal => new Refusal('against-rules', code, why);
  if (layout === 'tenurePayments') {
    throw stop('payments_not_imported', 'This is an export of payments. Import one of members.');
  }
  const unread = unreadPlaces(columns).map((place) => header[place] ?? '');
  const others =
    unread.length > 0 ? ` Not read: ${unread.slice(0, 20).map(quoted).join(', ')}.` : '';
  if (!('email' in places) && !('contact' in places) && options.mapping?.columns?.email !== null) {
    throw stop(
      'email_column_missing',
      `No column holds emails. Name it with --mapping (mapping in the API), or map email to null.${others}`,
    );
  }
  if (options.membersOnly || layoutNamed(layout).dateless) return;

  if (config.plans.length === 0) {
    throw stop('no_plans', 'There are no plans yet. Add them with "tenure config apply" first.');
  }
  if (!('plan' in places) && !('product' in places) && !options.plan && config.plans.length > 1) {
    throw stop(
      'plan_required',
      `No column names a plan. Give one for all rows with --plan (plan in the API), or name the column with --mapping.${others}`,
    );
  }
  const dated =
    ['end', 'renewalDue', 'nextPayment', 'paid', 'start'].some((field) => field in places) ||
    !!columns.years?.length ||
    layoutNamed(layout).subscriptions;
  const given = options.plan && new Names(config, options.mapping).plans.find(options.plan);
  const plans = given && !('plan' in places) ? [given] : config.plans;
  if (!dated && !options.lastDay && !plans.some(({ term }) => term.kind === 'lifetime')) {
    throw stop(
      'end_column_missing',
      `No column holds end dates. Name it with --mapping, give one for all rows with --last-day, or take no terms with --members-only (mapping, lastDay and membersOnly in the API).${others}`,
    );
  }
}
