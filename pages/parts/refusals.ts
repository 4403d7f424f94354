// The rules refuse in English, which English pages show as it is. Others go by the code.
import type { Problem } from '../../api/http/problem.js';
import type { Key } from '../../domain/languages/en.js';
import { isKey, type Translator } from '../../domain/languages/translator.js';

// A field's fault has no code of its own.
const FAULTS: [RegExp, Key][] = [
  [/^(is required|must not be empty)$/, 'fault.required'],
  [/^must be an email address/, 'fault.email'],
  [/^must be (a day that exists|in 1900 or later)/, 'fault.day'],
  [/^must be a phone number/, 'fault.phone'],
  [/^must be a number$/, 'fault.number'],
  [/^must be one of: (?<choices>.+)/, 'fault.choice'],
  [/^must be at most (?<most>\d+) characters/, 'fault.tooLong'],
  [/to tell the two apart$/, 'fault.sameName'],
  [/has no seat left for them$/, 'fault.noSeat'],
];

function byCode(code: string, t: Translator): string | null {
  const key = `refusal.${code}`;
  if (isKey(key)) return t(key);
  return code.endsWith('_not_found') ? t('refusal.page_not_found') : null;
}

/** One that has no entry stays English, which says more than a general sentence would. */
export function refusalInWords(
  { code, detail }: Pick<Problem, 'code' | 'detail'>,
  t: Translator,
): string {
  return t.language === 'en' ? detail : (byCode(code, t) ?? detail);
}

export function faultInWords({ code }: Problem, message: string, t: Translator): string {
  if (t.language === 'en') return message;
  for (const [pattern, key] of FAULTS) {
    const found = pattern.exec(message);
    if (found) return t(key, found.groups);
  }
  return (code !== 'invalid_request' && byCode(code, t)) || t('fault.other');
}
