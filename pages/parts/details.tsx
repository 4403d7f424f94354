// A person's details, for staff and for the member: shown, asked for, and read back from the form.
import type { ComponentChildren, VNode } from 'preact';
import { z } from 'zod';
import type { Values } from '../../api/http/guard.js';
import { fieldsOf, type Field as ClubField } from '../../domain/config/field.js';
import { line, parseInput } from '../../domain/fields.js';
import {
  fromText,
  valueIn,
  valueInWords,
  type FieldEdits,
} from '../../domain/people/field-values.js';
import { wholeName, type PersonName } from '../../domain/people/names.js';
import type { Reading } from '../../ledger/records/ledger.js';
import { Badge } from './blocks.js';
import { Field } from './form.js';

const INPUT_TYPES = { date: 'date', email: 'email', phone: 'tel' } as const;
const YES_OR_NO = [
  ['true', 'Yes'],
  ['false', 'No'],
] as const;

export function NameFields({
  member,
  required,
}: {
  member?: PersonName;
  required?: boolean;
}): VNode {
  const isWhole = !!member?.name && member.name !== wholeName(member);
  return (
    <>
      <Field
        name="givenName"
        label="Given name"
        value={member?.givenName}
        required={required && !isWhole}
      />
      <Field name="familyName" label="Family name" value={member?.familyName} />
      {(isWhole || !required) && (
        <Field
          name="name"
          label="Name"
          value={isWhole ? member.name : null}
          hint="If it is not just those two, as for an organisation."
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
}: {
  fields: ClubField[];
  values?: unknown;
  asks?: boolean;
}): VNode {
  return (
    <>
      {fields.map(({ code, label, type, choices, required }) => {
        const value = valueIn(values, code)?.toString();
        const listed = [...new Set([...choices, value ?? []].flat())].map(
          (each) => [each, each] as const,
        );
        const options = type === 'yesNo' ? YES_OR_NO : type === 'choice' && listed;
        return (
          <>
            <Field
              name={`fields.${code}`}
              label={label}
              value={value}
              type={type in INPUT_TYPES ? INPUT_TYPES[type as keyof typeof INPUT_TYPES] : undefined}
              rows={type === 'longText' ? 3 : undefined}
              options={options ? [['', ''], ...options] : undefined}
              required={asks && required}
            />
            <input type="hidden" name={`asked:${code}`} value="yes" />
          </>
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

/** A blank box takes a value away, but only if the form had that box. */
export function detailsIn(typed: Values, { config }: Reading): PersonName & { fields: FieldEdits } {
  const codes = Object.keys(typed).flatMap(
    (name) => /^(?:asked:|fields\.)(.+)/.exec(name)?.[1] ?? [],
  );
  const fields = codes.map((code) => {
    const field = fieldsOf(config).find((each) => each.code === code);
    const text = typed[`fields.${code}`]?.replaceAll('\r\n', '\n');
    return [code, field && text !== undefined ? fromText(field, text) : (text ?? null)] as const;
  });
  const { name, ...parts } = parseInput(names, typed);
  return { ...parts, name: name ?? wholeName(parts), fields: Object.fromEntries(fields) };
}

/** For `Facts`. One that is required and blank says so. */
export function fieldFacts(
  fields: ClubField[],
  values: unknown,
): Record<string, ComponentChildren> {
  const facts = new Map<string, ComponentChildren>();
  for (const field of fields) {
    const value = valueIn(values, field.code);
    const label = facts.has(field.label) ? `${field.label} (${field.code})` : field.label;
    facts.set(
      label,
      value === null ? (
        field.required && <Badge tone="warn">Missing</Badge>
      ) : (
        <span class="typed">{valueInWords(field, value)}</span>
      ),
    );
  }
  return Object.fromEntries(facts);
}
