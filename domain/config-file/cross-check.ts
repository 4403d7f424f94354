// What a schema cannot see: names that must be unique, and names that must exist.
import { versionOf, type Config } from '../config/config.js';
import { fieldsOf } from '../config/field.js';
import type { Path } from '../fields.js';
import { DEFAULT_TEMPLATES } from '../messages/default-templates.js';
import { templateProblems } from '../messages/render.js';

export interface ConfigProblem {
  path: Path;
  message: string;
}

interface Name {
  path: Path;
  name: string | undefined;
}

export function crossCheck(config: Config): ConfigProblem[] {
  const { plans, grants, templates } = config;
  const codesOf = (list: 'chapters' | 'groups' | 'fields' | 'plans' | 'templates'): Name[] =>
    config[list].map((entry, index) => ({ path: [list, index, 'code'], name: versionOf(entry) }));
  const prices = plans.flatMap(({ stripePrices }, plan) =>
    stripePrices.map((name, index) => ({ path: ['plans', plan, 'stripePrices', index], name })),
  );
  const reminders = plans.map(({ reminders = [] }, plan) =>
    reminders.map((each, index) => ({ ...each, path: ['plans', plan, 'reminders', index] })),
  );
  const seats = plans.map((each, plan) =>
    each.seats.map(({ plan: name }, index) => ({
      path: ['plans', plan, 'seats', index, 'plan'],
      name,
    })),
  );

  return [
    ...(['chapters', 'groups', 'fields', 'plans', 'templates'] as const).flatMap((list) =>
      repeated(codesOf(list)),
    ),
    ...config.fields.flatMap(({ plans: asked = [], choices = [] }, field) => {
      const listed = (list: string, names: string[]): Name[] =>
        names.map((name, index) => ({ path: ['fields', field, list, index], name }));
      return [
        ...unknown('plan', plans, listed('plans', asked)),
        ...repeated(listed('choices', choices)),
      ];
    }),
    ...plans.flatMap((each, plan) =>
      repeated(
        each.prices.map(({ from, forTermsFrom }, index) => ({
          path: ['plans', plan, 'prices', index],
          name: from ? `from ${from}` : `for terms from ${forTermsFrom}`,
        })),
      ),
    ),
    ...repeated(prices),
    ...seats.flatMap(repeated),
    ...unknown('plan', plans, seats.flat()),
    ...repeated(
      grants.map(({ plan, group }, index) => ({
        path: ['grants', index],
        name: `${plan} to ${group}`,
      })),
    ),
    ...reminders.flatMap((list) =>
      repeated(
        list.map(({ path, template, anchor, offset }) => ({
          path,
          name: `${template} at ${anchor} ${offset}`,
        })),
      ),
    ),
    ...unknown(
      'chapter',
      config.chapters,
      plans.map(({ chapter }, index) => ({ path: ['plans', index, 'chapter'], name: chapter })),
    ),
    ...unknown(
      'plan',
      plans,
      grants.map(({ plan }, index) => ({ path: ['grants', index, 'plan'], name: plan })),
    ),
    ...unknown(
      'group',
      config.groups,
      grants.map(({ group }, index) => ({ path: ['grants', index, 'group'], name: group })),
    ),
    ...unknown(
      'template',
      [...DEFAULT_TEMPLATES, ...templates],
      reminders
        .flat()
        .map(({ path, template }) => ({ path: [...path, 'template'], name: template })),
    ),
    ...templates.flatMap((template, index) =>
      templateProblems(template, fieldsOf(config)).map(({ part, message }) => ({
        path: ['templates', index, part],
        message,
      })),
    ),
  ];
}

function repeated(names: Name[]): ConfigProblem[] {
  const seen = new Set<string | undefined>();
  return names.flatMap(({ path, name }) => {
    if (seen.has(name)) return [{ path, message: `"${name}" is listed twice` }];
    seen.add(name);
    return [];
  });
}

function unknown(what: string, known: { code: string }[], names: Name[]): ConfigProblem[] {
  const codes = new Set(known.map(({ code }) => code));
  return names
    .filter(({ name }) => name !== undefined && !codes.has(name))
    .map(({ path, name }) => ({ path, message: `there is no ${what} "${name}"` }));
}
