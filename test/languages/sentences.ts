import { IntlMessageFormat } from 'intl-messageformat';
import { CATALOGUES } from '../../domain/languages/translator.js';

const LITERAL = 0;

function elementsOf(message: string) {
  const within = (elements) =>
    elements.flatMap((element) => [
      element,
      ...within(element.children ?? []),
      ...Object.values<any>(element.options ?? {}).flatMap(({ value }) => within(value)),
    ]);
  return within(new IntlMessageFormat(message, 'en').getAst());
}

/** Each argument and tag with its kind, and with the cases of a `select`. */
export function argumentsOf(message: string): string[] {
  const named = elementsOf(message)
    .filter(({ type, value }) => type !== LITERAL && value)
    .map(
      ({ type, value, options = {}, pluralType }) =>
        `${value} ${type} ${pluralType ?? Object.keys(options).sort()}`,
    );
  return [...new Set<string>(named)].sort();
}

const ENGLISH = [
  ...new Set<string>(
    Object.values(CATALOGUES.en)
      .flatMap(elementsOf)
      .filter(({ type }) => type === LITERAL)
      .map(({ value }) => value.replace(/^\W+|\W+$/g, ''))
      .filter((words) => /^[A-Z].{2}|\w \w/.test(words)),
  ),
];

/** The English catalogue's labels and sentences in a page or letter, less those that the language shares. */
export function englishIn(html: string, language: string): string[] {
  const read = html
    .replace(/<style>.*<\/style>/s, '')
    .replace(/<[^>]+>/g, (tag) => ` ${/(?:alt|label)="([^"]*)"/.exec(tag)?.[1] ?? ''} `);
  const has = (text: string, words: string) =>
    text.includes(words) &&
    text
      .split(words)
      .slice(1)
      .some((after) => !/^\p{Letter}/u.test(after));
  const shared = Object.values(CATALOGUES[language]).join(' ');
  // A sample letter's names are English.
  return ENGLISH.filter(
    (words) => has(read.replaceAll('Sample Member', ''), words) && !has(shared, words),
  );
}
