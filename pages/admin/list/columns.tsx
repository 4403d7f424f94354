import type { ComponentChildren, VNode } from 'preact';
import { fieldsOf } from '../../../domain/config/field.js';
import { valueIn, valueInWords } from '../../../domain/people/field-values.js';
import { asLabel } from '../../../domain/words.js';
import type { ListedMember, Renewal } from '../../../ledger/reports/member-list.js';
import { nameOf } from '../../../ledger/reports/names.js';
import type { Visit } from '../../frame/page.js';
import { Badge, type Tone } from '../../parts/blocks.js';
import { Tick } from '../../parts/form.js';
import { named, OnDay, StandingBadge } from '../../parts/values.js';

export interface Column {
  key: string;
  label: string;
  /** For a spreadsheet, and for the page unless there is a `cell`. */
  text: (row: ListedMember) => string;
  cell?: (row: ListedMember) => ComponentChildren;
  unsorted?: true;
}

const USUAL = ['number', 'email', 'plan', 'paidUntil', 'standing'];

const RENEWALS: Record<Renewal, [Tone, string]> = {
  'not-yet': ['warn', 'Not yet renewed'],
  renewed: ['info', 'Renewed'],
  automatic: ['info', 'Renews automatically'],
  declined: ['quiet', 'Will not renew'],
};

/** The first is always shown. */
export function allColumns(
  { reading: { config }, t }: Pick<Visit, 'reading' | 't'>,
  at: Date,
): Column[] {
  const day = (value: string | null): VNode | null => (value ? <OnDay day={value} /> : null);
  return [
    {
      key: 'name',
      label: 'Name',
      text: ({ member }) => member.name ?? '',
      cell: ({ member }) => <a href={`/admin/members/${member.id}`}>{nameOf(member)}</a>,
    },
    { key: 'number', label: 'Number', text: ({ member }) => String(member.number) },
    { key: 'email', label: 'Email', text: ({ member }) => member.email ?? '' },
    { key: 'plan', label: 'Plan', text: ({ plan }) => named(config.plans, plan) },
    ...(config.chapters.length > 0
      ? [
          {
            key: 'chapter',
            label: 'Chapter',
            text: ({ chapter }: ListedMember) => named(config.chapters, chapter),
          },
        ]
      : []),
    {
      key: 'joinedOn',
      label: 'Joined',
      text: ({ joinedOn }) => joinedOn ?? '',
      cell: ({ joinedOn }) => day(joinedOn),
    },
    {
      key: 'reference',
      label: 'Payment reference',
      text: ({ member }) => member.paymentReference,
      unsorted: true,
    },
    ...fieldsOf(config).map((field): Column => {
      const shown =
        (write: (value: NonNullable<ReturnType<typeof valueIn>>) => string) =>
        ({ member }: ListedMember): string => {
          const value = valueIn(member.fields, field.code);
          return value === null ? '' : write(value);
        };
      return {
        key: `field.${field.code}`,
        label: field.label,
        text: shown((value) =>
          typeof value === 'boolean' ? valueInWords(field, value, t) : String(value),
        ),
        cell: shown((value) => valueInWords(field, value, t)),
      };
    }),
    {
      key: 'paidUntil',
      label: 'Paid until',
      text: ({ paidUntil }) => (paidUntil === 'life' ? 'For life' : (paidUntil ?? '')),
      cell: ({ paidUntil }) => (paidUntil === 'life' ? 'For life' : day(paidUntil)),
    },
    {
      key: 'standing',
      label: 'Standing',
      unsorted: true,
      text: ({ member, standing, renewal }) =>
        [
          standing !== 'left' && t(`state.${standing}`),
          member.left && asLabel(member.left),
          renewal && RENEWALS[renewal][1],
        ]
          .filter(Boolean)
          .join(', '),
      cell: (row) => (
        <>
          <StandingBadge row={row} at={at} />{' '}
          {row.renewal && row.standing !== 'grace' && (
            <Badge tone={RENEWALS[row.renewal][0]}>{RENEWALS[row.renewal][1]}</Badge>
          )}
        </>
      ),
    },
  ];
}

export function chosenOf(all: Column[], keys = USUAL): Column[] {
  return all.filter(({ key }, at) => at === 0 || keys.includes(key));
}

export function ColumnTicks({ all, chosen }: { all: Column[]; chosen: Column[] }): VNode {
  return (
    <div class="boxes">
      {all.slice(1).map((column) => (
        <Tick name={`column:${column.key}`} label={column.label} on={chosen.includes(column)} />
      ))}
    </div>
  );
}
