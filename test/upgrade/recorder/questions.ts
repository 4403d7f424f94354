import type { Answer, Question } from '../answers.js';
import { operationsOf, valuesOf, variantsOf } from '../openapi.js';
import type { Club } from './club.js';

const API = '/api/v1/';

const readsOf = (document) =>
  operationsOf(document).filter(({ method, path }) => method === 'get' && path !== '/openapi.json');

/** Every GET route for every record, then the filters, and what each other caller sees. */
export async function questionsFor(club: Club, document): Promise<Question[]> {
  const { plans, groups, chapters } = await club.get('config');
  const [members, terms] = [await club.list('members'), await club.list('terms')];
  const merged = await club.database.pool.query(
    'SELECT id FROM member WHERE merged_into_id NOTNULL',
  );
  const known = {
    members: [...members, ...merged.rows].map(({ id }) => id),
    plans: plans.map(({ code }) => code),
    groups: groups.map(({ code }) => code),
  };
  const days = ['2024-06-01', '2025-01-01', '2025-07-01', '2026-01-01', '2027-01-01'];
  const samples = {
    plan: known.plans,
    chapter: [...chapters.map(({ code }) => code), 'none'],
    on: days,
    at: days,
    days: [200],
    current: [true, false],
    flagged: [true],
    ended: [true],
  };

  const paths: string[] = [];
  const lists: string[] = [];
  for (const { path, parameters = [] } of readsOf(document)) {
    const collection = /([\w-]+)\/{/.exec(path)?.[1];
    if (collection) {
      const ids = known[collection] ?? (await club.list(collection)).map(({ id }) => id);
      paths.push(...ids.map((id) => path.replace(/{\w+}/, id)));
      continue;
    }
    lists.push(path);
    // The other lists of terms share the filters of `terms`.
    if (/\/(exports|terms)\//.test(path)) continue;
    for (const { name, schema } of parameters.filter(({ name }) => name !== 'order')) {
      const values = samples[name] ?? valuesOf(variantsOf(document, schema)[0]) ?? [];
      paths.push(...values.map((value) => `${path}?${name}=${value}`));
    }
  }

  for (const { id, member, plan, chapter, startsAt, endsAt, cutoffAt, cancelledAt } of terms) {
    const seats = await club.list(`seats?term=${id}`);
    const people = new Set([member, ...seats.flatMap((seat) => seat.member?.id ?? [])]);
    const edges = [startsAt, endsAt, cutoffAt, cancelledAt].filter(Boolean).map(Date.parse);
    for (const at of edges.flatMap((edge) => [edge - 1, edge]))
      for (const person of people)
        paths.push(`${API}members/${person}/access?at=${new Date(at).toISOString()}`);
    paths.push(`${API}terms/${id}/change-plan?plan=${plan === 'patron' ? 'annual' : 'patron'}`);
    paths.push(`${API}plans/${plan}/quote?member=${member}${chapter ? `&chapter=${chapter}` : ''}`);
  }

  const others = Object.keys(club.callers).filter((name) => club.callers[name].authorization);
  return [
    ...[...new Set(paths)].map((path) => ({ caller: 'admin', path })),
    ...[...others, 'anyone'].flatMap((caller) => lists.map((path) => ({ caller, path }))),
    ...club.pages.map(([caller, path]) => ({ caller, path })),
  ];
}

/** The GET routes that never succeeded, and the enum values that no answer shows. */
export function gapsIn(answers: Answer[], document) {
  const unseen = new Map<string, Set<unknown>>();
  function look(schema, value, name: string) {
    for (const variant of variantsOf(document, schema)) {
      const values = valuesOf(variant);
      if (values) {
        const key = [...unseen.keys()].find((each) => each.endsWith(`: ${values}`));
        if (!key) unseen.set(`${name}: ${values}`, new Set(values));
        unseen.get(key ?? `${name}: ${values}`).delete(value);
      }
      for (const [field, part] of Object.entries(variant.properties ?? {}))
        look(part, value?.[field], field);
      if (variant.items)
        for (const item of value?.length ? value : [null]) look(variant.items, item, name);
    }
  }

  const routes = [];
  for (const { path, responses } of readsOf(document)) {
    const pattern = new RegExp(`^${path.replace(/{\w+}/g, '[^/?]+')}(\\?|$)`);
    const given = answers.filter((answer) => answer.status === 200 && pattern.test(answer.path));
    if (given.length === 0) routes.push(path);
    const schema = responses[200].content?.['application/json']?.schema;
    if (schema) for (const { body } of given) look(schema, body, path);
  }
  const values = [...unseen].flatMap(([key, left]) =>
    [...left].map((value) => `${key.split(':')[0]} ${value}`),
  );
  return { routes, values };
}
