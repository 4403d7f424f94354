import { readdirSync, readFileSync } from 'node:fs';
import { checkConfig } from '../../domain/config-file/config-file.js';
import { BLANK_CONFIG } from '../../domain/config/config.js';
import { differences } from '../../domain/config/difference.js';
import { en } from '../../domain/languages/en.js';
import { LANGUAGES } from '../../domain/languages/locale.js';
import {
  CATALOGUES,
  isKey,
  translatorFor,
  translatorForStaff,
} from '../../domain/languages/translator.js';
import { DEFAULT_TEMPLATES } from '../../domain/messages/default-templates.js';
import { render, templateNamed, templateProblems } from '../../domain/messages/render.js';
import { SAMPLE_SECRETS, sampleVariables } from '../../domain/messages/sample-variables.js';
import { SEAT_STATUSES } from '../../domain/seats/seat.js';
import { TERM_STATES } from '../../domain/terms/term.js';
import { LEAVING_REASONS } from '../../ledger/records/member.js';
import { PAYMENT_STATUSES } from '../../ledger/records/payment.js';
import { STANDINGS } from '../../ledger/reports/standing.js';
import { argumentsOf, englishIn } from './sentences.js';

const spaced = (text: string) => text.replace(/\s/g, ' ');

test.each(LANGUAGES)('%s has every key, with the same arguments', (language) => {
  const shapeOf = (catalogue) =>
    Object.entries<string>(catalogue).map(([key, message]) => [key, argumentsOf(message)]);
  expect(Object.fromEntries(shapeOf(CATALOGUES[language]))).toEqual(
    Object.fromEntries(shapeOf(en)),
  );
  expect(Object.values(CATALOGUES[language])).not.toContain('');
});

test('no entry is unused', () => {
  const source = JSON.parse(readFileSync('tsconfig.json', 'utf8'))
    .include.flatMap((folder) =>
      readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file}`),
    )
    .filter((file) => /\.tsx?$/.test(file) && !/^domain\/languages\/..\.ts|generated/.test(file))
    .map((file) => readFileSync(file, 'utf8'))
    .join('\n');
  // A key such as `state.${of}` is made from a value, which must then be one that the source has.
  const isUsed = (key: string) => {
    const [group, value] = key.split('.');
    return (
      source.includes(`'${key}'`) ||
      (source.includes(`\`${group}.\${`) && source.includes(`'${value}'`))
    );
  };
  expect(Object.keys(en).filter((key) => !isUsed(key))).toEqual([]);
});

test('every state that a member can see has an entry', () => {
  const states = [TERM_STATES, PAYMENT_STATUSES, SEAT_STATUSES, STANDINGS, LEAVING_REASONS].flat();
  // The way in which they left is shown in its place.
  expect(states.filter((state) => !isKey(`state.${state}`))).toEqual(['left']);
});

test.each(LANGUAGES)('every default letter renders in %s, and keeps a name as text', (language) => {
  const sample = sampleVariables([], translatorFor({}, language));
  const name = "O'Neil '{plan}' <b> {{ x }}";
  const variables = { ...sample, recipient: { ...sample.recipient, name } };
  for (const { code } of DEFAULT_TEMPLATES) {
    const template = templateNamed(BLANK_CONFIG, code, language);
    expect(templateProblems(template)).toEqual([]);
    const { subject, text, html } = render(template, variables, SAMPLE_SECRETS);
    expect(text).toContain(name);
    expect(html).not.toContain('<b>');
    const isForStaff = ['application-new', 'application-waiting'].includes(code);
    expect(template.language).toBe(isForStaff ? 'en' : language);
    if (template.language !== 'en')
      expect(englishIn(`${subject} ${text} ${html}`, language)).toEqual([]);
  }
});

test.each([
  [undefined, undefined, '1 October 2027 | 1 Oct 2027 | €1,234.50'],
  [undefined, 'en', '1 October 2027 | 1 Oct 2027 | €1,234.50'],
  ['en-US', 'en', 'October 1, 2027 | Oct 1, 2027 | €1,234.50'],
  ['de', null, '1. Oktober 2027 | 01.10.2027 | 1.234,50 €'],
  ['de-AT', 'de', '1. Oktober 2027 | 01.10.2027 | € 1.234,50'],
  ['de', 'fr', '1 octobre 2027 | 1 oct. 2027 | 1 234,50 €'],
  ['de', 'staff', '1 October 2027 | 01.10.2027 | 1.234,50 €'],
  ['fr', 'staff', '1 October 2027 | 1 Oct 2027 | 1 234,50 €'],
])('in a club set to %s, %s reads %s', (locale, own, expected) => {
  const t = own === 'staff' ? translatorForStaff({ locale }) : translatorFor({ locale }, own);
  expect(
    spaced([t.day('2027-10-01'), t.shortDay('2027-10-01'), t.money(123450, 'eur')].join(' | ')),
  ).toBe(expected);
});

describe("a club's own template", () => {
  const version = (code: string, language?: string) => ({
    code,
    language,
    subject: `${language}`,
    text: 'x',
  });
  const configOf = (...templates) => checkConfig({ ...BLANK_CONFIG, templates });

  test('is taken in the language, else with none, else the default is', () => {
    const config = configOf(
      version('welcome'),
      version('welcome', 'de'),
      version('expired', 'de'),
      version('regatta', 'es'),
    );
    const subjectOf = (code, language) => templateNamed(config, code, language).subject;
    expect(subjectOf('welcome', 'de')).toBe('de');
    expect(subjectOf('welcome', 'fr')).toBe('undefined');
    expect(subjectOf('expired', 'es')).toContain('ha terminado');
    expect(subjectOf('regatta', 'fr')).toBe('es');
  });

  test('has one version for each language', () => {
    const [any, de] = [version('welcome'), version('welcome', 'de')];
    expect(() => configOf(de, de)).toThrow('templates[1].code: "welcome/de" is listed twice');
    expect(() => configOf(version('welcome', 'it'))).toThrow('templates[0].language');
    expect(differences(configOf(any), configOf(de, any)).map(({ path }) => path)).toEqual([
      'templates.welcome/de',
    ]);
  });
});
