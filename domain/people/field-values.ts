// What a member's fields may hold, and who may see and change them.
import { z } from 'zod';
import { isDay } from '../calendar.js';
import type { Field } from '../config/field.js';
import { day, email, line, text } from '../fields.js';
import type { Translator } from '../languages/translator.js';
import { Refusal, type Fault } from '../refusal.js';
import { fold } from './search.js';

export type FieldValue = string | number | boolean;
export type FieldValues = Partial<Record<string, FieldValue>>;
/** Null takes a value away. */
export type FieldEdits = Record<string, unknown>;

const phone = line(50).regex(
  /^\(?\+?(?:[ ()./\u2010-\u2015\u00a0-]*\d){4,}[ ).]*(?:(?:x|ext\.?|#) ?\d{1,6})?$/i,
  'must be a phone number, such as +44 20 7946 0000',
);

const SCHEMAS: Record<Exclude<Field['type'], 'choice'>, z.ZodType<FieldValue>> = {
  text: line(500),
  longText: text(5000)
    .trim()
    .overwrite((value) => value.replaceAll('\r\n', '\n')),
  number: z.number('must be a number'),
  date: day,
  yesNo: z.boolean('must be true or false'),
  email,
  // A number that is copied from a phone's address book brings invisible marks with it.
  phone: z
    .string()
    .overwrite((value) => value.normalize('NFKC').replace(/\p{Format}/gu, ''))
    .pipe(phone),
};

export function schemaOf({ type, choices }: Field): z.ZodType<FieldValue> {
  return type === 'choice'
    ? z.enum(choices, `must be one of: ${choices.join(', ')}`)
    : SCHEMAS[type];
}

export function valueIn(values: unknown, code: string): FieldValue | null {
  const stored = values as FieldValues;
  return (Object.hasOwn(stored, code) ? stored[code] : null) ?? null;
}

/** `fields` are those that the editor may change. A value that stays is not judged again. */
export function withEdits(values: FieldValues, edits: FieldEdits, fields: Field[]): FieldValues {
  const after = new Map(Object.entries(values));
  const faults: Fault[] = [];
  for (const [code, given] of Object.entries(edits)) {
    const field = fields.find((each) => each.code === code);
    const refuse = (message: string): number =>
      faults.push({ field: `fields.${code.slice(0, 100)}`, message });
    const wanted = typeof given === 'string' && given.trim() === '' ? null : given;
    if (!field) refuse('is not a known field');
    else if (wanted === valueIn(values, code)) continue;
    else if (wanted === null && field.required) refuse('is required');
    else if (wanted === null) after.delete(code);
    else {
      const { data, error } = schemaOf(field).safeParse(wanted);
      if (error) refuse(error.issues[0]?.message ?? 'is not valid');
      else after.set(code, data);
    }
  }
  if (faults.length > 0) throw Refusal.malformed('invalid_request', faults);
  return Object.fromEntries(after);
}

/** The fields as they are for someone on these plans: one that is not asked of them is not required. */
export function askedOn(fields: Field[], plans: string[]): (Field & { asked: boolean })[] {
  return fields.map((field) => {
    const asked = field.plans.length === 0 || field.plans.some((plan) => plans.includes(plan));
    return { ...field, asked, required: field.required && asked };
  });
}

export function missingFrom(values: unknown, fields: Field[]): Field[] {
  return fields.filter(({ code, required }) => required && valueIn(values, code) === null);
}

/** Only the values of these fields. */
export function valuesFor(values: unknown, fields: Field[]): Record<string, FieldValue> {
  return Object.fromEntries(
    fields.flatMap(({ code }) => {
      const value = valueIn(values, code);
      return value === null ? [] : [[code, value]];
    }),
  );
}

export function valueInWords({ type }: Field, value: FieldValue, t: Translator): string {
  if (typeof value === 'boolean') return t(value ? 'value.yes' : 'value.no');
  return type === 'date' && isDay(String(value)) ? t.day(String(value)) : String(value);
}

/** What was typed into a form or a filter, as a value for `schemaOf` to judge. */
export function fromText({ type, choices }: Field, typed: string): unknown {
  if (type === 'choice')
    return (
      [typed, ...choices].find((each) => choices.includes(each) && fold(each) === fold(typed)) ??
      typed
    );
  if (type === 'number') return /^-?\d+(\.\d+)?$/.test(typed.trim()) ? Number(typed) : typed;
  return type === 'yesNo' ? (z.stringbool().safeParse(typed).data ?? typed) : typed;
}
