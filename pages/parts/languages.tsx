import type { VNode } from 'preact';
import { LANGUAGES, localeName } from '../../domain/languages/locale.js';
import { usePage } from '../frame/context.js';
import { address } from '../frame/page.js';
import { Field } from './form.js';

// A club can type any other region, and the API takes one for a member.
const OFFERED =
  'en en-AU en-CA en-GB en-IE en-NZ en-US de de-AT de-CH fr fr-BE fr-CA fr-CH es es-AR es-MX es-US';
const NAMES = new Map(OFFERED.split(' ').map((each) => [each, localeName(each)]));

/** `none` is what stands for no choice. */
export function LocaleField({
  value,
  none,
  hint,
  tracked,
}: {
  value?: string | null;
  none: string;
  hint?: string;
  tracked?: boolean;
}): VNode {
  const { t } = usePage();
  const other = value && !NAMES.has(value) ? [[value, localeName(value)] as const] : [];
  return (
    <Field
      name="locale"
      label={t('label.language')}
      options={[['', none], ...NAMES, ...other]}
      {...{ value, hint, tracked }}
    />
  );
}

export function LanguageLinks(): VNode {
  const { t, path, query } = usePage();
  return (
    <nav class="languages" aria-label={t('label.language')}>
      {LANGUAGES.map((language) => (
        <a
          href={address(path, { ...query, language })}
          lang={language}
          aria-current={language === t.language || undefined}
        >
          {NAMES.get(language)}
        </a>
      ))}
    </nav>
  );
}
