// Forms keep what was typed when they are refused, and mark the field at fault.
import { randomBytes } from 'node:crypto';
import { createContext, type ComponentChildren, type VNode } from 'preact';
import { useContext, useId } from 'preact/hooks';
import type { Values } from '../../api/http/guard.js';
import type { Config } from '../../domain/config/config.js';
import { fieldsOf, labelOfField } from '../../domain/config/field.js';
import type { Key } from '../../domain/languages/en.js';
import type { Translator } from '../../domain/languages/translator.js';
import { asLabel } from '../../domain/words.js';
import { usePage, type Sent } from '../frame/context.js';
import { markOf } from '../frame/inputs.js';
import { Note } from './blocks.js';
import { faultInWords, refusalInWords } from './refusals.js';

const Typed = createContext<Pick<Sent, 'values' | 'problem'> | null>(null);

interface FormProps {
  action: string;
  submit?: string;
  look?: 'plain' | 'danger';
  hidden?: Values;
  upload?: boolean;
  children?: ComponentChildren;
}

/** With no `action`, it posts to the address of its page. */
export function Form({ submit, look, hidden, upload, children, ...to }: Partial<FormProps>): VNode {
  const { sent, path } = usePage();
  const { action = path } = to;
  return (
    <form
      class="stack"
      method="post"
      action={action}
      enctype={upload ? 'multipart/form-data' : undefined}
    >
      <HiddenFields more={hidden} />
      <Typed.Provider value={sent?.action === action.split('?')[0] ? (sent ?? null) : null}>
        {children}
      </Typed.Provider>
      {submit && (
        <div class="row">
          <button class={look}>{submit}</button>
        </div>
      )}
    </form>
  );
}

/** A form that is only a button. */
export function Button({
  action,
  look = 'plain',
  hidden,
  children,
}: Omit<FormProps, 'look'> & { look?: FormProps['look'] | 'main' }): VNode {
  return (
    <form method="post" action={action}>
      <HiddenFields more={hidden} />
      <button class={look}>{children}</button>
    </form>
  );
}

/** Ends a preview of a change: send the same form again to `action`, or go `back`. */
export function Confirmation({
  action,
  hidden,
  submit,
  back,
}: Pick<FormProps, 'action' | 'hidden' | 'submit'> & { back: string }): VNode {
  return (
    <div class="row">
      <Button action={action} look="main" hidden={{ ...usePage().sent?.values, ...hidden }}>
        {submit}
      </Button>
      <a class="button plain" href={back}>
        Keep it as it is
      </a>
    </div>
  );
}

/** A form that asks for the same page with other filters. */
export function Filters({
  submit = 'Show',
  children,
}: {
  submit?: string;
  children: ComponentChildren;
}): VNode {
  return (
    <form class="filters" method="get">
      <Typed.Provider value={{ values: usePage().query, problem: null }}>{children}</Typed.Provider>
      <button class="plain">{submit}</button>
    </form>
  );
}

function HiddenFields({ more }: { more?: Values }): VNode {
  const fields = {
    ...more,
    _token: usePage().formToken,
    _once: randomBytes(9).toString('base64url'),
  };
  return <Hidden values={fields} />;
}

export function Hidden({ values }: { values: Values }): VNode {
  return (
    <>
      {Object.entries(values).map(
        ([name, value]) => value && <input type="hidden" name={name} value={value} />,
      )}
    </>
  );
}

/** Says, at the top of the page, why its form was refused. */
export function Refused(): VNode | null {
  const { t, sent, config } = usePage();
  const problem = sent?.problem;
  if (!problem) return null;
  const faults =
    problem.errors?.filter(({ field, message }) => field && problem.detail !== message) ?? [];
  return (
    <Note tone="bad">
      <strong>{t('error.refused')}</strong>{' '}
      {faults.length === 0 ? (
        <span class="typed">{refusalInWords(problem, t)}</span>
      ) : (
        <ul>
          {faults.map(({ field, message }) => (
            <li>
              {t('label.withValue', {
                label: labelOf(field, config, t),
                value: faultInWords(problem, message, t),
              })}
            </li>
          ))}
        </ul>
      )}
    </Note>
  );
}

/** `plans[2].reminders[0].offset` is the form's `reminders.0.offset`. */
function nameInForm(field: string): string {
  return field
    .replace(
      /^(organisation|(plans|templates|groups|chapters|grants|fields)\[\d+\])\.(term\.)?/,
      '',
    )
    .replace(/\[(\d+)\]/g, '.$1');
}

// The names that the members' forms use, besides the club's fields.
const LABELS: Partial<Record<string, Key>> = {
  name: 'label.name',
  givenName: 'label.givenName',
  familyName: 'label.familyName',
  email: 'label.email',
  locale: 'label.language',
  plan: 'label.plan',
  chapter: 'label.chapter',
  seat: 'label.seat',
};

function labelOf(field: string, config: Config, t: Translator): string {
  const [, row, rest] = /^family\[(\d+)\]\.(.+)/.exec(field) ?? [];
  if (rest) return t('family.field', { row: Number(row) + 1, label: labelOf(rest, config, t) });
  const own = fieldsOf(config).find(({ code }) => field === `fields.${code}`);
  if (own) return labelOfField(own, t);
  const key = Object.hasOwn(LABELS, field) && LABELS[field];
  if (key) return t(key);
  if (field === 'cutoffAt') return 'Last day of grace';
  return asLabel(
    nameInForm(field).replace(/s\.(\d+)/, (_, index: string) => ` ${Number(index) + 1}`),
  );
}

interface FieldProps {
  name: string;
  label: string;
  value?: string | number | null;
  hint?: ComponentChildren;
  required?: boolean;
  type?:
    'email' | 'date' | 'time' | 'number' | 'search' | 'url' | 'tel' | 'file' | 'color' | 'money';
  /** Makes it a choice: each value with its label. */
  options?: (readonly [string, string])[];
  /** Makes it a box of this many lines. */
  rows?: number;
  /** Lets `isUnchanged` tell that it was left alone, so that an old form undoes nobody's change. */
  tracked?: boolean;
  class?: string;
}

export function Field({
  name,
  label,
  value: initial,
  hint,
  required,
  type,
  options,
  rows,
  tracked,
  class: look = '',
}: FieldProps): VNode {
  const id = useId();
  const typed = useContext(Typed);
  const { t, query } = usePage();
  const filtering = typed?.values === query;
  const value =
    (typed && !filtering ? typed.values[name] : (typed?.values[name] ?? initial?.toString())) ?? '';
  const problem = typed?.problem;
  const fault = problem?.errors?.find(({ field }) => nameInForm(field) === name);
  const common = {
    id,
    name,
    required,
    'aria-invalid': fault && true,
    'aria-describedby': fault || hint ? `${id}-more` : undefined,
  };
  return (
    <div class={`field ${look}`}>
      <label for={id}>{label}</label>
      {tracked && (
        <input
          type="hidden"
          name={`was:${name}`}
          value={typed?.values[`was:${name}`] ?? markOf(initial?.toString())}
        />
      )}
      {options ? (
        <select {...common}>
          {options.map(([each, words]) => (
            <option value={each} selected={each === value}>
              {words}
            </option>
          ))}
        </select>
      ) : rows ? (
        <textarea {...common} rows={rows}>
          {value}
        </textarea>
      ) : (
        <input
          {...common}
          type={type === 'money' ? 'text' : (type ?? 'text')}
          inputMode={type === 'money' ? 'decimal' : undefined}
          value={value}
        />
      )}
      {problem && fault ? (
        <span class="fault" id={`${id}-more`}>
          {faultInWords(problem, fault.message, t)}
        </span>
      ) : (
        hint && <small id={`${id}-more`}>{hint}</small>
      )}
    </div>
  );
}

export function Tick({
  name,
  label,
  on,
  hint,
  required,
}: Pick<FieldProps, 'name' | 'label' | 'hint' | 'required'> & { on?: boolean }): VNode {
  const typed = useContext(Typed);
  return (
    <label class="tick">
      <input
        type="checkbox"
        name={name}
        required={required}
        checked={typed ? name in typed.values : on}
      />
      <span>
        {label}
        {hint && <small>{hint}</small>}
      </span>
    </label>
  );
}

export function Fields({
  tight,
  children,
}: {
  tight?: boolean;
  children: ComponentChildren;
}): VNode {
  return <div class={tight ? 'fields tight' : 'fields'}>{children}</div>;
}

/** Options for a list of things that have a code and a name, after one that stands for none. */
export function choices(list: { code: string; name: string }[], none?: string): [string, string][] {
  const options = list.map(({ code, name }): [string, string] => [code, name]);
  return none === undefined ? options : [['', none], ...options];
}
