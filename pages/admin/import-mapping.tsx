// The form that says what a file's columns and words mean, and how it becomes an import's options.
import type { VNode } from 'preact';
import { z } from 'zod';
import type { Values } from '../../api/http/guard.js';
import { BUILT_IN_FIELDS, fieldsOf } from '../../domain/config/field.js';
import { day, line, parseInput, text } from '../../domain/fields.js';
import { quoted } from '../../domain/files/cells.js';
import { distinctNames } from '../../domain/files/columns.js';
import { KEPT_IN, type ImportField } from '../../domain/files/fields.js';
import {
  MAX_MAPPING_BYTES,
  optionsSchema,
  readMapping,
  type ImportOptions,
} from '../../domain/files/options.js';
import { Refusal } from '../../domain/refusal.js';
import { asLabel } from '../../domain/words.js';
import {
  WORD_KINDS,
  type ColumnChoice,
  type MappingChoices,
  type WordChoice,
  type WordKind,
} from '../../ledger/imports/read-choices.js';
import { usePage } from '../frame/context.js';
import { ticked } from '../frame/inputs.js';
import { Card, Table } from '../parts/blocks.js';
import { choices, Field, Fields, Form, Tick } from '../parts/form.js';
import { counted } from '../parts/values.js';

type Option = [value: string, words: string];

const MEANINGS: Partial<Record<ImportField, string>> = {
  ...{ email: 'Email', name: 'Whole name', firstName: 'First name', lastName: 'Last name' },
  ...{ organisation: 'Organisation', number: 'Member number', joined: 'Day of joining' },
  ...{ plan: 'Plan', chapter: 'Chapter', status: 'Status', start: 'First day', end: 'Paid until' },
  ...{ renewalDue: 'Renewal due (the day after)', paid: 'Day paid', nextPayment: 'Next payment' },
  ...{ recurring: 'Pays again and again', phone: 'Phone', mobile: 'Second phone' },
  ...{ address: 'Address', address2: 'Address: second line', city: 'Address: town' },
  ...{ region: 'Address: county or state', postcode: 'Address: postcode' },
  ...{ country: 'Address: country', birthDate: 'Date of birth', notes: 'Notes' },
  ...{
    contact: "Parent's email, for mail",
    parent: 'Holder of their seat',
    quantity: 'Seats held',
  },
  ...{ optedOut: 'Opted out of mail', subscribed: 'Wants mail', archived: 'Has left' },
  ...{ deceased: 'Has died', enabled: 'Is a member', stripeCustomer: 'Stripe customer' },
};
const STATUSES: Option[] = [
  ['active', 'Active'],
  ['expired', 'Lapsed'],
  ['cancelled', 'Cancelled'],
];
const [KEEP, BY_HEADER, OWN] = ['keep', 'by-header', 'field:'];

export const mappingForm = z
  .object({
    plan: line(200).optional(),
    chapter: line(200).optional(),
    lastDay: day.optional(),
    dateOrder: optionsSchema.shape.dateOrder,
    dateCells: optionsSchema.shape.dateCells,
    membersOnly: ticked,
    mapping: text(MAX_MAPPING_BYTES).optional(),
  })
  .catchall(text(200).optional());

/** The form names columns by their place, and each word in a hidden field beside its drop-down. */
export function optionsIn(
  form: z.output<typeof mappingForm>,
  columns: ColumnChoice[],
): ImportOptions {
  const { plan, chapter, lastDay, dateOrder, dateCells, membersOnly } = form;
  const typed = form as unknown as Values;
  const mapping = typed.mapped
    ? { ...columnsIn(typed, columns), ...wordsIn(typed) }
    : form.mapping && readMapping(form.mapping);
  const given = { plan, chapter, lastDay, dateOrder, dateCells, membersOnly, keepColumns: false };
  // Each is given, blank or not, so that none is taken over from the earlier preview.
  return { ...given, ...parseInput(optionsSchema, { mapping }), dryRun: true };
}

function columnsIn(form: Values, columns: ColumnChoice[]): object {
  const chosen = new Map<string, string>();
  const [keep, ignore]: [string[], string[]] = [[], []];
  const names = distinctNames(columns.map(({ header }) => header));
  for (const [at, { place, header }] of columns.entries()) {
    const meaning = form[`column.${place}`];
    const other = meaning && chosen.get(meaning);
    if (other)
      throw new Refusal(
        'against-rules',
        'column_repeated',
        `${quoted(other)} and ${quoted(header)} are set to be read as the same thing. Change one.`,
      );
    if (!meaning) ignore.push(header);
    else if (meaning === KEEP) keep.push(header);
    else if (meaning !== BY_HEADER) chosen.set(meaning, names[at] ?? header);
  }
  const own = [...chosen].filter(([meaning]) => meaning.startsWith(OWN));
  return {
    columns: {
      email: null,
      ...Object.fromEntries([...chosen].filter(([meaning]) => !meaning.startsWith(OWN))),
    },
    fields: Object.fromEntries(own.map(([meaning, header]) => [meaning.slice(OWN.length), header])),
    keep,
    ignore,
  };
}

function wordsIn(form: Values): object {
  const meaningsOf = (kind: WordKind): [string, string][] =>
    Object.entries(form).flatMap(([name, meaning]) => {
      const word = name.startsWith(`${kind}.`) && form[`word.${name}`];
      return word && meaning ? [[word, meaning]] : [];
    });
  return Object.fromEntries(WORD_KINDS.map((kind) => [kind, Object.fromEntries(meaningsOf(kind))]));
}

interface MappingProps {
  path: string;
  options: ImportOptions;
  found: MappingChoices;
  mayKeep: boolean;
  /** The import stopped to ask about its date cells. */
  asksOfCells: boolean;
}

export function Mapping({ path, options, found, mayKeep, asksOfCells }: MappingProps): VNode {
  const { plans, chapters } = usePage().config;
  return (
    <Card title="How the file is read" aside="Changes count once you preview again">
      <Form
        action={`${path}/preview`}
        submit="Preview again"
        look="plain"
        hidden={{ mapped: 'yes' }}
      >
        <Columns columns={found.columns} mayKeep={mayKeep} />
        <Words kind="plans" title="Plan" words={found.plans} options={choices(plans)} />
        <Words kind="chapters" title="Chapter" words={found.chapters} options={choices(chapters)} />
        <Words kind="statuses" title="Status" words={found.statuses} options={STATUSES} />
        <Fields>
          <Field
            name="plan"
            label="Plan for rows with none"
            value={options.plan}
            options={choices(plans, 'None')}
          />
          {chapters.length > 0 && (
            <Field
              name="chapter"
              label="Chapter for rows with none"
              value={options.chapter}
              options={choices(chapters, 'None')}
            />
          )}
          <Field
            name="dateOrder"
            label="03/04/2027 means"
            value={options.dateOrder}
            options={[
              ['', 'Work it out'],
              ['dmy', '3 April'],
              ['mdy', '4 March'],
            ]}
          />
          {(asksOfCells || options.dateCells) && (
            <Field
              name="dateCells"
              label="The date cells"
              value={options.dateCells}
              options={[
                ['', 'Choose'],
                ['as-shown', 'Are right'],
                ['swapped', 'Have day and month swapped'],
              ]}
            />
          )}
          <Field
            name="lastDay"
            label="Last day for rows with none"
            type="date"
            value={options.lastDay}
          />
        </Fields>
        <Tick
          name="membersOnly"
          label="Import the people only, with no terms"
          on={options.membersOnly}
        />
      </Form>
    </Card>
  );
}

function Columns({ columns, mayKeep }: { columns: ColumnChoice[]; mayKeep: boolean }): VNode {
  const fields = fieldsOf(usePage().config);
  const isOn = (field: string): boolean =>
    !(field in KEPT_IN) || fields.some(({ code }) => code === KEPT_IN[field as ImportField]);
  const own = fields.filter(({ code }) => !BUILT_IN_FIELDS.some((each) => each.code === code));
  const optionsOf = (column: ColumnChoice): Option[] => {
    const { field, isYear, isMark, readAs, canBeKept, isNewField } = column;
    const listed: (Option | false | null)[] = [
      ['', 'Not read'],
      (isNewField || (mayKeep && canBeKept)) && [KEEP, 'Keep as a new field'],
      isYear && [BY_HEADER, 'Paid for that year'],
      isMark && [BY_HEADER, `Also: ${readAs.split(',')[0]}`],
      field && !(field in MEANINGS) && [field, asLabel(field)],
      ...Object.entries(MEANINGS).filter(([each]) => isOn(each)),
      ...own.map(({ code, label }): Option => [OWN + code, `Field: ${label}`]),
    ];
    return listed.filter((option) => !!option);
  };
  const valueOf = ({ field, keptIn, isYear, isMark, isNewField }: ColumnChoice): string =>
    field ?? (isNewField ? KEEP : keptIn ? OWN + keptIn : isYear || isMark ? BY_HEADER : '');
  return (
    <Table
      rows={columns}
      empty="The file has no header."
      columns={{
        Column: ({ header }) => header,
        'Sample values': ({ samples }) =>
          samples.map((sample) => <small class="sample">{sample.slice(0, 60)}</small>),
        'Read as': (column) => (
          <Field
            name={`column.${column.place}`}
            label={`Read ${quoted(column.header)} as`}
            class="in-table"
            value={valueOf(column)}
            options={optionsOf(column)}
            hint={/; (.*(month|years).*)/.exec(column.readAs)?.[1]}
          />
        ),
      }}
    />
  );
}

interface WordsProps {
  kind: WordKind;
  title: string;
  words: WordChoice[];
  options: Option[];
}

function Words({ kind, title, words, options }: WordsProps): VNode | null {
  if (words.length === 0) return null;
  return (
    <Table
      rows={words.map((word, at) => ({ ...word, name: `${kind}.${at}` }))}
      empty=""
      columns={{
        [`${title} in the file`]: ({ word }) => word,
        'Found on': ({ rows }) => counted(rows, 'row'),
        Means: ({ word, name, meaning }) => (
          <>
            <input type="hidden" name={`word.${name}`} value={word} />
            <Field
              name={name}
              label={`${title} ${quoted(word)} means`}
              class="in-table"
              value={meaning}
              options={[['', meaning === 'unpaid' ? 'Not paid: no term' : 'Not known'], ...options]}
            />
          </>
        ),
      }}
    />
  );
}
