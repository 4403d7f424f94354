// A person's details, for staff and for the member: shown, asked for, and read back from the form.
import type { ComponentChildren, VNode } from 'preact';
import { z } from 'zod';
import type { Values } from '../../api/http/guard.js';
import { fieldsOf, labelOfField, type Field as ClubField } from '../../domain/config/field.js';
import { line, parseInput } from '../../domain/fields.js';
import type { Translator } from '../../domain/languages/translator.js';
import {
  fromText,
  schemaOf,
  valueIn,
  valueInWords,
  type FieldEdits,
} from '../../domain/people/field-values.js';
import { wholeName, type PersonName } from '../../domain/people/names.js';
import type { Reading } from '../../ledger/records/ledger.js';
import { usePage } from '../frame/context.js';
import { isUnchanged } from '../frame/inputs.js';
import { Badge } from './blocks.js';
import { Field } from './form.js';

const INPUT_TYPES: Partial<Record<ClubField['type'], 'date' | 'email' | 'tel'>> = {
  date: 'date',
  email: 'email',
  phone: 'tel',
};

export function NameFields({
  member,
  required,
}: {
  member?: PersonName;
  required?: boolean;
}): VNode {
  const { t } = usePage();
  const isWhole = !!member?.name && member.name !== wholeName(member);
  return (
    <>
      <Field
        tracked
        name="givenName"
        label={t('label.givenName')}
        value={member?.givenName}
        required={required && !isWhole}
      />
      <Field tracked name="familyName" label={t('label.familyName')} value={member?.familyName} />
      {(isWhole || !required) && (
        <Field
          tracked
          name="name"
          label={t('label.name')}
          value={isWhole ? member.name : null}
          hint={t('details.wholeName')}
        />
      )}
    </>
  );
}

/** `asks` marks those that are required. Staff may not know a value, so they are not made to give one. */
export function FieldInputs({
  fields,
  values = {},
  asks,
  prefix = '',
}: {
  fields: ClubField[];
  values?: unknown;
  asks?: boolean;
  prefix?: string;
}): VNode {
  const { t } = usePage();
  return (
    <>
      {fields.map((field) => {
        const { code, choices, required } = field;
        const value = valueIn(values, code);
        // A value from before a change of type would show as blank in its own kind of box.
        const fits = value === null || schemaOf(field).safeParse(value).success;
        const type = fits ? field.type : String(value).includes('\n') ? 'longText' : 'text';
        const options =
          type === 'yesNo'
            ? ([
                ['true', t('value.yes')],
                ['false', t('value.no')],
              ] as const)
            : type === 'choice' && choices.map((each) => [each, each] as const);
        return (
          <Field
            tracked
            name={`${prefix}fields.${code}`}
            label={labelOfField(field, t)}
            value={value?.toString()}
            type={INPUT_TYPES[type]}
            rows={type === 'longText' ? 3 : undefined}
            options={options ? [['', ''], ...options] : undefined}
            required={asks && required}
            hint={
              !fits &&
              field.type === 'choice' &&
              t('details.choices', { choices: choices.join(', ') })
            }
          />
        );
      })}
    </>
  );
}

const names = z.object({
  name: line(200).nullable().default(null),
  givenName: line(100).nullable().default(null),
  familyName: line(100).nullable().default(null),
});

/** What was changed. A blank box takes a value away, but only if the form had that box. */
export function detailsIn(
  typed: Values,
  { config }: Reading,
): Partial<PersonName> & { fields: FieldEdits } {
  const codes = Object.keys(typed).flatMap(
    (name) => /^(?:was:)?fields\.(.+)/.exec(name)?.[1] ?? [],
  );
  const fields = codes
    .filter((code) => !isUnchanged(typed, `fields.${code}`))
    .map((code) => {
      const field = fieldsOf(config).find((each) => each.code === code);
      const text = typed[`fields.${code}`];
      return [code, field && text !== undefined ? fromText(field, text) : (text ?? null)] as const;
    });
  const { name, ...parts } = parseInput(names, typed);
  const keepsName =
    isUnchanged(typed, 'givenName') &&
    isUnchanged(typed, 'familyName') &&
    (isUnchanged(typed, 'name') || !(name ?? typed['was:name']));
  return {
    ...(!keepsName && { ...parts, name: name ?? wholeName(parts) }),
    fields: Object.fromEntries(fields),
  };
}

/** The fields of `schema` that were changed. */
export function changedIn<Shape extends z.ZodRawShape>(
  schema: z.ZodObject<Shape>,
  typed: Values,
): Partial<z.output<z.ZodObject<Shape>>> {
  const changed = Object.entries(schema.shape).filter(([name]) => !isUnchanged(typed, name));
  return parseInput(z.object(Object.fromEntries(changed)), typed) as Partial<
    z.output<z.ZodObject<Shape>>
  >;
}

/** For `Facts`. One that is required and blank says so. */
export function fieldFacts(
  fields: ClubField[],
  values: unknown,
  t: Translator,
): Record<string, ComponentChildren> {
  const facts = new Map<string, ComponentChildren>();
  for (const field of fields) {
    const value = valueIn(values, field.code);
    const usual = labelOfField(field, t);
    const label = facts.has(usual) ? `${usual} (${field.code})` : usual;
    facts.set(
      label,
      value === null ? (
        field.required && <Badge tone="warn">{t('value.missing')}</Badge>
      ) : (
        <span class="typed">{valueInWords(field, value, t)}</span>
      ),
    );
  }
  return Object.fromEntries(facts);
}
