// One club that is configured through the console's forms alone. Each test goes on from the last.
import { z } from 'zod';
import { configSchema } from '../../domain/config/config.js';
import { FIELD_TYPES } from '../../domain/config/field.js';
import { lookOf } from '../../domain/config/look.js';
import { LANGUAGES } from '../../domain/languages/locale.js';
import { qrImage } from '../../gateways/qr-image.js';
import { CLUB_ACCOUNT } from '../statements/files.js';
import { openOffice } from '../support/office.js';
import { configWith } from '../support/plans.js';
import { signedIn } from '../support/visitor.js';
import { formWith } from './forms.js';

let club, sue;
beforeAll(async () => {
  club = await openOffice(configWith([], { chapters: [] }));
  await club.post('staff', { email: 'sue@example.org', role: 'owner', managesGrants: true });
  sue = await signedIn(club, 'staff', 'sue@example.org');
});

/** Only what the form has a field for can be typed, and only what it offers can be chosen. */
function press(page, button: string, typed: Record<string, string> = {}) {
  const { action, values, fields } = formWith(page, button);
  for (const [name, value] of Object.entries(typed)) {
    expect(Object.keys(fields)).toContain(name);
    if (fields[name]) expect(fields[name]).toContain(value);
  }
  return sue.request('POST', action, { ...values, ...typed });
}
const refusalIn = ({ html }) => /role="alert">(.*?)<\/div>/.exec(html)?.[1].replace(/<.*?>/g, '');
async function save(path: string, button: string, typed = {}) {
  const answer = await press(await sue.get(`/admin/${path}`), button, typed);
  expect([path, refusalIn(answer), answer.status]).toEqual([path, undefined, 303]);
}
const codesOf = async (list: string) => (await club.get('config'))[list].map(({ code }) => code);

/** The settings of a JSON schema that none of `values` sets, and the choices that none makes. */
function unset(schema, values: any[], path = ''): string[] {
  const given = values.filter((value) => value !== undefined);
  const kinds = schema.oneOf ?? schema.anyOf;
  if (kinds) return kinds.flatMap((kind) => unset(kind, given, path));
  if (schema.items) return unset(schema.items, given.flat(), path);
  if (schema.properties)
    return Object.entries(schema.properties).flatMap(([name, inner]) =>
      unset(
        inner,
        given.map((value) => value[name]),
        `${path}.${name}`,
      ),
    );
  const choices = schema.enum ?? ('const' in schema && [schema.const]);
  if (choices) return choices.flatMap((each) => (given.includes(each) ? [] : `${path}=${each}`));
  return given.some((value) => value !== schema.default) ? [] : [path];
}

test('a ready family plan has its seats, and a second go at set-up says that it changed nothing', async () => {
  const setUp = async (family) => (await sue.post('/admin/first/plans', { family })).to;
  expect([await setUp('250'), await setUp('250'), await setUp('25')]).toEqual([
    '/admin/first/done',
    '/admin/first/done',
    '/admin/plans',
  ]);
  expect((await club.get('config')).plans).toMatchObject([
    { price: 25000, sale: 'open', seats: [{ count: 1 }, { count: 4 }] },
    { code: 'adult', sale: 'staff' },
    { code: 'junior', sale: 'staff' },
  ]);
});

test('every setting of the configuration file, and every choice of each, has a place in the console', async () => {
  await save('club', '^Save', {
    ...{
      name: 'Bay',
      timeZone: 'Africa/Johannesburg',
      currency: 'zar',
      locale: 'en',
      region: 'za',
    },
    ...{ address: 'Quay 1', sendAt: '08:00', replyTo: 'sue@example.org', howToPay: 'At the bar' },
    ...{ 'bank.name': 'Bay', 'bank.iban': CLUB_ACCOUNT, 'bank.bic': 'COBADEFF' },
    ...{ 'bank.sortCode': '20-00-00', 'bank.account': '0123', renewUrl: 'https://example.org/' },
  });
  await save('club', 'Use this colour', { colour: '#ffaa00' });
  const logo = formWith(await sue.get('/admin/club'), 'Use this logo');
  await sue.upload(logo.action, 'logo.png', qrImage('Bay'));
  await save('chapters', 'Save the chapter', { name: 'North Bay', newCode: 'N' });
  await save('groups', 'Add the group', { name: 'Crew', newCode: 'G', permissions: 'boats.book' });
  await save('templates', 'Add the template', { name: 'Nudge', newCode: 'T' });
  for (const language of LANGUAGES)
    await save(`templates/T?language=${language}`, 'Save', { subject: 'A', text: 'B', html: 'C' });
  for (const [at, type] of FIELD_TYPES.entries())
    await save('new-field', 'Save', {
      ...{ label: type, newCode: `F${at}`, type, access: ['staff', 'read', 'edit'][at % 3] },
      ...{ choices: 'Red\nBlue', required: 'on', enabled: '', 'plan:adult': 'on' },
    });

  const row = (prefix: string, values: object) =>
    Object.fromEntries(Object.entries(values).map(([name, each]) => [`${prefix}.${name}`, each]));
  const reminder = (at: number, timing: string, ...states: string[]) =>
    row(`reminders.${at}`, {
      ...{ template: 'T', offset: '3 days', timing },
      ...Object.fromEntries(states.map((state) => [`state:${state}`, 'on'])),
    });
  for (const plan of [
    {
      ...{ newCode: 'P', kind: 'fixed', length: '2 years', starts: '04-01', rollover: '01-15' },
      ...{ description: 'All of it', grace: '9 days', settle: '1 day', seatRenewalGap: '2 days' },
      ...{ sale: 'renewal-only', renewal: 'after-end', track: 'family', chapter: 'N' },
      ...{ approval: 'on', strict: 'on', prorate: 'on', archived: 'on', stripePrices: 'price_1' },
      ...row('prices.0', { price: '20', goesBy: 'from', day: '2090-01-01' }),
      ...row('seats.0', { plan: 'junior', count: '2', days: '30', price: '5', paid: '' }),
      ...{ 'seats.0.codeLife': '7 days', ownReminders: 'on' },
      ...reminder(0, 'before start', 'pending'),
      ...reminder(1, 'before end', 'active', 'expiring'),
      ...reminder(2, 'after cutoff', 'expired'),
    },
    { kind: 'season', firstDay: '2090-05-01', lastDay: '2090-09-30', renewal: 'from-payment' },
    {
      kind: 'lifetime',
      ...row('prices.0', { price: '2', goesBy: 'forTermsFrom', day: '2090-01-01' }),
    },
  ])
    await save('new-plan', 'Save', { name: plan.kind, price: '10', ...plan });
  const grant = { plan: 'P', group: 'G', name: 'Crew', enabled: '', trials: '', grace: '' };
  await press(await press(await sue.get('/admin/groups'), 'See who', grant), 'Confirm');

  const config = await club.get('config');
  expect(unset(z.toJSONSchema(configSchema, { io: 'input' }), [config])).toEqual([]);
  expect(config.organisation.locale).toBe('en-ZA');
  expect(config.plans[3].reminders[1].states).toEqual(['active', 'expiring']);
});

test('a form that is saved as it stands changes nothing', async () => {
  const before = await club.get('config');
  for (const path of [
    'club',
    'plans/P',
    'plans/season',
    'fields/F5',
    'groups/edit/G',
    'templates/T?language=es',
  ])
    await save(path, '^Save');
  await press(await press(await sue.get('/admin/groups?plan=P&group=G'), 'See who'), 'Confirm');
  expect(await club.get('config')).toEqual(before);
});

test('a code that is taken is refused, and replaces nothing', async () => {
  const typed = { name: 'Other', price: '1', newCode: 'P' };
  expect(refusalIn(await press(await sue.get('/admin/new-plan'), 'Save', typed))).toContain(
    'is taken',
  );
  expect((await club.get('config')).plans[3].name).toBe('fixed');
});

test('plans and fields are put in order and removed, and a plan that was used is archived', async () => {
  await save('plans', 'Move up');
  await save('fields', 'Move up');
  await save('fields/F2', 'Remove');
  expect((await codesOf('fields')).slice(0, 3)).toEqual(['F1', 'F0', 'F3']);

  await club.buy(await club.member('Ada'), 'lifetime');
  for (const plan of ['season', 'lifetime']) await save(`plans/${plan}`, 'Remove');
  expect(refusalIn(await press(await sue.get('/admin/plans/P'), 'Remove'))).toContain('A grant');
  expect(await codesOf('plans')).toEqual(['adult', 'family', 'junior', 'P', 'lifetime']);
  expect((await club.get('config')).plans[4].archived).toBe(true);
});

test("a new field of the same name does not show a removed one's values", async () => {
  await save('new-field', 'Save', { label: 'Remarks' });
  await club.post('members', { name: 'Ben', fields: { remarks: 'For staff' } });
  await save('fields/remarks', 'Remove');
  await save('new-field', 'Save', { label: 'Remarks' });
  expect((await codesOf('fields')).at(-1)).toMatch(/^remarks.+/);
});

test("the logo and the colour are on the members' pages, cards and receipts", async () => {
  const email = await club.member('Cy');
  const payment = await club.post('payments', { member: email, plan: 'adult' });
  const cy = await signedIn(club, 'member', email);
  const { logo, colour } = lookOf((await club.get('config')).organisation, '');
  const { status, html } = await cy.get('/account/cards');
  const [page, card] = html.split('class="membership-card"');
  expect(status).toBe(200);
  expect(page).toContain('href="/assets/colour/ffaa00"');
  for (const part of [page, card]) expect(part).toContain(`src="${logo}"`);
  const receipt = await club.get(`payments/${payment.id}/receipt`);
  expect(receipt).toContain(`src="${logo}"`);
  expect(receipt).toContain(`--brand: ${colour};`);
});
