import { IntlMessageFormat } from 'intl-messageformat';
import { de } from './de.js';
import { en, type Catalogue, type Key } from './en.js';
import { es } from './es.js';
import { englishFormatsOf, formatsOf, type Formats } from './formats.js';
import { fr } from './fr.js';
import { languageOf, type Language } from './locale.js';

export const CATALOGUES: Record<Language, Catalogue> = { en, de, fr, es };

type Value = string | number | boolean | null | undefined;

/** One reader's words and formats. A value is put in as it is, and never read as ICU. */
export interface Translator extends Formats {
  (key: Key, values?: Record<string, Value>): string;
  /** For a sentence with markup in it. A function stands for a tag, such as `<link>`. */
  rich: <Part>(
    key: Key,
    values: Record<string, Value | Part | ((inside: (string | Part)[]) => Part)>,
  ) => string | Part | (string | Part)[];
  language: Language;
  /** The same formats with other words. */
  speaking: (language: Language) => Translator;
}

interface Club {
  locale?: string;
}

const parsed = new Map<string, IntlMessageFormat>();

function messageOf(language: Language, key: Key): IntlMessageFormat {
  const name = `${language} ${key}`;
  const message = parsed.get(name) ?? new IntlMessageFormat(CATALOGUES[language][key], language);
  parsed.set(name, message);
  return message;
}

function translator(language: Language, formats: Formats): Translator {
  const say = (key: Key, values?: Record<string, Value>): string =>
    String(messageOf(language, key).format(values));
  const rich: Translator['rich'] = (key, values) => messageOf(language, key).format(values);
  const speaking = (other: Language): Translator =>
    translator(other, { ...formats, duration: formatsOf(other, other).duration });
  return Object.assign(say, formats, { rich, language, speaking });
}

/** For a member or a visitor. One who has the club's language, and no region, gets the club's region. */
export function translatorFor({ locale: usual = 'en' }: Club, own?: string | null): Translator {
  const locale = !own || own === languageOf(usual) ? usual : own;
  const language = languageOf(locale);
  return translator(language, formatsOf(language, locale));
}

export function translatorForStaff({ locale = 'en' }: Club): Translator {
  return translator('en', englishFormatsOf(locale));
}

export const ENGLISH = translatorFor({});

/** For a key that is made from a stored value, such as a state. */
export function isKey(name: string): name is Key {
  return Object.hasOwn(en, name);
}
