import { z } from 'zod';
import { code, line } from '../fields.js';
import { ENGLISH, isKey, type Translator } from '../languages/translator.js';

export const MAX_FIELDS = 200;
export const FIELD_TYPES = [
  'text',
  'longText',
  'number',
  'date',
  'yesNo',
  'choice',
  'email',
  'phone',
] as const;
export const FIELD_ACCESS = ['staff', 'read', 'edit'] as const;

/** What is left out is filled in by `fieldsOf`, so that an entry can change one thing about a built-in field. */
export const fieldSchema = z
  .strictObject({
    code,
    label: line(100).optional(),
    type: z.enum(FIELD_TYPES).optional(),
    choices: z.array(line(200)).min(1).max(500).optional(),
    access: z.enum(FIELD_ACCESS).optional(),
    required: z.boolean().optional(),
    plans: z.array(code).max(1000).optional(),
    enabled: z.boolean().optional(),
  })
  .refine(({ type, choices }) => (type === 'choice') === (choices !== undefined), {
    path: ['choices'],
    error: 'is required for a choice, and only for that',
  });

export type FieldEntry = z.output<typeof fieldSchema>;

export interface Field {
  code: string;
  label: string;
  type: (typeof FIELD_TYPES)[number];
  choices: string[];
  /** What the member may do with it. */
  access: (typeof FIELD_ACCESS)[number];
  required: boolean;
  /** Empty when it is asked of everyone. */
  plans: string[];
  enabled: boolean;
}

export const BUILT_IN_FIELDS: FieldEntry[] = [
  { code: 'phone', label: 'Phone', type: 'phone', access: 'edit' },
  { code: 'address', label: 'Address', type: 'longText', access: 'edit' },
  { code: 'birth-date', label: 'Date of birth', type: 'date', access: 'edit' },
];

/** The built-in fields and then the club's own, with those that are switched off. */
export function allFieldsOf({ fields }: { fields: FieldEntry[] }): Field[] {
  const entries = [...BUILT_IN_FIELDS, ...fields];
  return [...new Set(entries.map(({ code }) => code))].map((code) =>
    entries
      .filter((entry) => entry.code === code)
      .reduce<Field>((field, entry) => ({ ...field, ...entry }), {
        ...{ code, label: code, type: 'text', choices: [], access: 'staff' },
        ...{ required: false, plans: [], enabled: true },
      }),
  );
}

export function fieldsOf(config: { fields: FieldEntry[] }): Field[] {
  return allFieldsOf(config).filter(({ enabled }) => enabled);
}

/** A built-in field's label is translated, unless the club has given it another. */
export function labelOfField({ code, label }: Field, t: Translator): string {
  const key = `field.${code}`;
  return isKey(key) && label === ENGLISH(key) ? t(key) : label;
}
