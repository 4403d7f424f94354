import { z } from 'zod';

export const LANGUAGES = ['en', 'de', 'fr', 'es'] as const;
export type Language = (typeof LANGUAGES)[number];

const LISTED = LANGUAGES.join(', ');

export const language = z.enum(LANGUAGES, `must be one of: ${LISTED}`);

export const locale = z
  .string()
  .regex(
    new RegExp(`^(${LANGUAGES.join('|')})(-([A-Z]{2}|\\d{3}))?$`),
    `must be one of ${LISTED}, with or without a region, such as en-GB or de-CH`,
  );

export function languageOf(locale?: string | null): Language {
  return LANGUAGES.find((each) => each === locale?.split('-')[0]) ?? 'en';
}

/** As its speakers know it: "Deutsch", "Français (Canada)". */
export function localeName(locale: string): string {
  const options = { type: 'language', languageDisplay: 'standard' } as const;
  const name = new Intl.DisplayNames(locale, options).of(locale) ?? locale;
  return name.charAt(0).toUpperCase() + name.slice(1);
}
