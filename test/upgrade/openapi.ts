// Whether a program written against one OpenAPI document works against another.

type Side = 'request' | 'response';

export function operationsOf(document) {
  return Object.entries<any>(document.paths).flatMap(([path, methods]) =>
    Object.entries<any>(methods).map(([method, operation]) => ({ ...operation, method, path })),
  );
}

/** The alternatives that a schema allows, with references followed. */
export function variantsOf(document, schema): any[] {
  const { $ref, anyOf, oneOf, ...own } = schema;
  const parts = $ref ? [document.components.schemas[$ref.split('/').pop()]] : (anyOf ?? oneOf);
  if (parts) return parts.flatMap((part) => variantsOf(document, { ...own, ...part }));
  return Array.isArray(own.type) ? own.type.map((type) => ({ ...own, type })) : [own];
}

export const valuesOf = (schema) => schema.enum ?? ('const' in schema ? [schema.const] : undefined);

const LOWER_LIMITS = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems'];
const UPPER_LIMITS = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems'];

/** A line for each thing in the released document that today's has taken away. */
export function lostFromOpenApi(released, today): string[] {
  function inSchema(was, is, side: Side, path: string): string[] {
    const [before, now] = [variantsOf(released, was), variantsOf(today, is)];
    const fits = (old, fresh) => old.type === fresh.type || (side === 'request' && !fresh.type);
    const lost = before.flatMap((old) => {
      const tries = now.filter((fresh) => fits(old, fresh));
      if (tries.length === 0)
        return side === 'response' && old.type === 'null'
          ? []
          : [`${path} is no longer ${old.type}`];
      return tries
        .map((fresh) => inVariant(old, fresh, side, path))
        .sort((a, b) => a.length - b.length)[0];
    });
    const unforeseen = now
      .filter((fresh) => side === 'response' && !before.some((old) => fits(old, fresh)))
      .map(({ type }) => `${path} may now be ${type}`);
    return [...lost, ...unforeseen];
  }

  function inVariant(was, is, side: Side, path: string): string[] {
    const lines = (valuesOf(was) ?? [])
      .filter((value) => valuesOf(is) && !valuesOf(is).includes(value))
      .map((value) => `${path} has lost the value ${value}`);
    for (const [name, field] of Object.entries(was.properties ?? {})) {
      const kept = is.properties?.[name];
      if (kept) lines.push(...inSchema(field, kept, side, `${path}.${name}`));
      else lines.push(`${path}.${name} is gone`);
      if (kept && side === 'response' && was.required?.includes(name))
        if (!is.required?.includes(name)) lines.push(`${path}.${name} may now be left out`);
    }
    for (const part of ['items', 'additionalProperties'])
      if (typeof was[part] === 'object' && typeof is[part] === 'object')
        lines.push(...inSchema(was[part], is[part], side, `${path}[]`));
    return side === 'request' ? [...lines, ...narrowed(was, is, path)] : lines;
  }

  function inContent(was, is, side: Side, path: string) {
    return Object.entries<any>(was?.content ?? {}).flatMap(([type, { schema = {} }]) =>
      is?.content?.[type]
        ? inSchema(schema, is.content[type].schema ?? {}, side, path)
        : [`${path} as ${type} is gone`],
    );
  }

  function inOperation(was, is) {
    const lines = [
      ...['path', 'query', 'header'].flatMap((place) =>
        inSchema(parametersOf(was, place), parametersOf(is, place), 'request', place),
      ),
      ...inContent(was.requestBody, is.requestBody, 'request', 'body'),
      ...Object.keys(was.responses).flatMap((status) =>
        is.responses[status]
          ? inContent(was.responses[status], is.responses[status], 'response', `answer ${status}`)
          : [`answer ${status} is gone`],
      ),
    ];
    if (is.requestBody?.required && !was.requestBody?.required) lines.push('body is now required');
    return lines;
  }

  const addressOf = ({ method, path }) => `${method} ${path.replace(/{\w+}/g, '{}')}`;
  const current = new Map(operationsOf(today).map((each) => [addressOf(each), each]));
  return operationsOf(released).flatMap((was) => {
    const is = current.get(addressOf(was));
    const route = `${was.method.toUpperCase()} ${was.path}`;
    return is ? inOperation(was, is).map((line) => `${route}: ${line}`) : [`${route} is gone`];
  });
}

/** As the schema of an object. A caller knows a path's parameters by place and not by name. */
function parametersOf({ parameters = [], path }, place: string) {
  const given = parameters.filter((each) => each.in === place);
  const keyOf = ({ name }) => (place === 'path' ? `${path.split('/').indexOf(`{${name}}`)}` : name);
  return {
    type: 'object',
    properties: Object.fromEntries(given.map((each) => [keyOf(each), each.schema])),
    required: given.filter(({ required }) => required).map(keyOf),
  };
}

function narrowed(was, is, path: string): string[] {
  const stricter = [
    ...LOWER_LIMITS.filter((limit) => is[limit] > (was[limit] ?? -Infinity)),
    ...UPPER_LIMITS.filter((limit) => is[limit] < (was[limit] ?? Infinity)),
    ...['pattern', 'format'].filter((rule) => is[rule] && is[rule] !== was[rule]),
    ...(valuesOf(is) && !valuesOf(was) ? ['list of values'] : []),
  ];
  const otherDefault =
    'default' in was && JSON.stringify(was.default) !== JSON.stringify(is.default);
  return [
    ...(is.required ?? [])
      .filter((name) => !was.required?.includes(name))
      .map((name) => `${path}.${name} is now required`),
    ...stricter.map((rule) => `${path} has a new ${rule}`),
    ...(otherDefault ? [`${path} has another default`] : []),
  ];
}
