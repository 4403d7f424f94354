// Every route and page in one shape, and a club with two chapters to try them on.
import { PAGES } from '../../pages/index.js';
import { SEAT_CONFIG } from '../seats/plans.js';
import { plan } from '../support/plans.js';
import { openStripeOffice, STRIPE_CONFIG } from '../support/stripe/office.js';
import { signedIn } from '../support/visitor.js';

export interface Endpoint {
  method: string;
  path: string;
  open: boolean;
  /** For a route: its parameters in the query, and the schema of its body. */
  api?: { query: { name: string; required?: boolean; schema }[]; body? };
}

export async function endpointsOf(club): Promise<Endpoint[]> {
  const { paths } = await club.get('/openapi.json');
  const routes = Object.entries<any>(paths).flatMap(([path, operations]) =>
    Object.entries<any>(operations).map(([method, { security, parameters = [], requestBody }]) => ({
      method: method.toUpperCase(),
      path: path.replace(/{(\w+)}/g, ':$1'),
      open: security.length === 0,
      api: {
        query: parameters.filter((each) => each.in === 'query'),
        body: requestBody?.content['application/json']?.schema,
      },
    })),
  );
  const pages = PAGES.map(({ method, path, open }) => ({
    method: method.toUpperCase(),
    path,
    open: !!open,
  }));
  return [...routes, ...pages];
}

export async function openClub(more = {}) {
  const club = await openStripeOffice({
    ...SEAT_CONFIG,
    organisation: STRIPE_CONFIG.organisation,
    plans: [...SEAT_CONFIG.plans, plan('southern', { chapter: 'south' })],
    ...more,
  });
  club.at('2027-03-10');
  return club;
}

/** A member with a family term, as the values that name each of their records. */
export async function recordsOf(club, name: string, chapter: string, details = {}) {
  const email = await club.member(name);
  const payment = await club.post('payments', {
    member: email,
    plan: 'family',
    chapter,
    ...details,
  });
  const { id: term, member, membership } = payment.term;
  const seat = (await club.list(`seats?term=${term}`))[0].id;
  const message = (await club.list(`messages?term=${term}`))[0].id;
  return {
    ...{ member, payer: member, manager: member, duplicate: member, holder: member, email },
    ...{ term, seat, message, membership, payment: payment.id, chapter, plan: 'family' },
  };
}

/** What else a well-formed request may need. */
const PLAIN = {
  ...{ name: 'New', group: 'vip', code: 'family', months: 1, count: 4, on: false, when: 'at-end' },
  ...{ paidAt: '2027-03-10', firstDay: '2027-03-10', role: 'staff', scopes: [], sure: 'yes' },
  url: 'https://example.org/hook',
  anyway: 'yes',
};

export function pathOf({ path }: Endpoint, values): string {
  return path
    .replace('templates/:code', 'templates/welcome')
    .replace(/([\w-]+)\/:id/, (_, list) => {
      const kind = list === 'mailbox' ? 'message' : list.replace(/s$/, '');
      return `${list}/${values[kind] ?? values.term}`;
    })
    .replace(/:(\w+)/g, (_, name) => encodeURIComponent(values[name] ?? PLAIN[name] ?? 'unknown'));
}

/** One person, at the API with a token and at the pages with a session. */
export async function personAt(club, purpose: 'staff' | 'member', email: string) {
  const { token } = await club.post(`${purpose === 'staff' ? 'staff' : 'members'}/${email}/tokens`);
  return callerAt(club.as(token), await signedIn(club, purpose, email));
}

/** A route is sent the fields that it requires, and those of `extra` that it knows. A page is sent all. */
export function callerAt(api, visitor?) {
  const tokens = {};
  async function send(endpoint: Endpoint, values, { path = values, query = {}, extra = {} } = {}) {
    const { required: needed = [], properties } = endpoint.api?.body ?? {};
    const choices = Object.fromEntries(needed.map((name) => [name, properties[name].enum?.[0]]));
    const all = { ...choices, ...PLAIN, members: [values.member], ...values, ...extra };
    const pick = (names: string[]) =>
      Object.fromEntries(
        names.filter((name) => all[name] !== undefined).map((name) => [name, all[name]]),
      );
    const address = (fields) =>
      `${pathOf(endpoint, path)}?${new URLSearchParams({ ...fields, ...query })}`;
    if (endpoint.api) {
      const { body } = endpoint.api;
      const required = endpoint.api.query.filter((each) => each.required || each.name in extra);
      const fields = Object.keys(body?.properties ?? {}).filter(
        (name) => body.required?.includes(name) || name in extra,
      );
      const answer = await api.call(
        endpoint.method,
        address(pick(required.map(({ name }) => name))),
        body && pick(fields),
      );
      return { status: answer.status, body: answer.body, text: JSON.stringify(answer.body) };
    }
    if (!visitor) return { status: 401, text: '' };
    const area = endpoint.path.startsWith('/admin') ? '/admin' : '/account';
    tokens[area] ??= await visitor.token(area);
    const { status, html } =
      endpoint.method === 'GET'
        ? await visitor.get(address(pick(Object.keys(extra))))
        : await visitor.request('POST', address({}), {
            ...pick(Object.keys(all)),
            _token: tokens[area],
          });
    return { status, text: html };
  }
  return { api, send };
}

export const nameOf = ({ method, path }: Endpoint) => `${method} ${path}`;
