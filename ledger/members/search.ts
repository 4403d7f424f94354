import { z } from 'zod';
import { fieldsOf } from '../../domain/config/field.js';
import { parseInput } from '../../domain/fields.js';
import { referencesIn } from '../../domain/payments/reference.js';
import { spellingsOf } from '../../domain/people/email.js';
import { fromText, schemaOf } from '../../domain/people/field-values.js';
import { digitsOf, wordsOf } from '../../domain/people/search.js';
import { Refusal } from '../../domain/refusal.js';
import { Prisma } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';
import { findMember, membersByReference } from '../records/member.js';
import { visiblePayments } from '../records/visible.js';

type Where = Prisma.MemberWhereInput;

export interface MemberSearch {
  search?: string;
  /** A field's code. With no `value`, it finds those who have any. */
  field?: string;
  value?: string;
  /** Those whose contact this member is. */
  contact?: string;
}

const MOST_BY_REFERENCE = 500;

// PostgreSQL takes any test of JSON for rare, and would then read and sort every match of a common
// word. It takes this one for nearly always true, though no row has the key.
const NEVER_BUT_LIKELY: Where = { searchByField: { path: ['#'], not: '' } };

export async function matching(
  reading: Reading,
  { search, field, value, contact }: MemberSearch,
): Promise<Where> {
  if (value && !field) throw Refusal.field('field_required', 'field', 'is required with a value');
  return {
    contactId: contact && (await findMember(reading, contact)).id,
    AND: [
      search ? await found(reading, search) : {},
      field ? withValue(reading, field, value) : {},
    ],
  };
}

/** Every branch can use an index, so the database reads only the rows that may match. */
async function found(reading: Reading, search: string): Promise<Where> {
  const codes = fieldsOf(reading.config).map(({ code }) => code);
  // `search` also holds fields that the configuration hides, so a match is checked against the others.
  const has = (word: string): Where => ({
    search: { contains: literal(rarePartOf(word)) },
    OR: [...['_', ...codes].map((code) => within(code, word)), NEVER_BUT_LIKELY],
  });
  const words = spellingsOf(search).map(wordsOf);
  const [digits, number] = [digitsOf(search), /^#?(\d{1,10})$/.exec(search)?.[1]];
  return {
    OR: [
      ...words.flatMap((all) => (all.length > 0 ? { AND: all.map(has) } : [])),
      ...(digits ? [has(digits)] : []),
      {
        id: {
          in: [
            ...(await numbered(reading, number)),
            ...(await referredTo(reading, search)),
            ...(await paidWith(reading, search)),
          ],
        },
      },
    ],
  };
}

/** Many members share an email's domain, so the index is not asked about it. */
function rarePartOf(word: string): string {
  return /^.{3,}@/.exec(word)?.[0] ?? word;
}

/** A number that was merged away finds the record that stayed. */
async function numbered({ db }: Reading, digits: string | undefined): Promise<string[]> {
  const number = Number(digits);
  const member = number < 2 ** 31 ? await db.member.findUnique({ where: { number } }) : null;
  return member ? [member.mergedIntoId ?? member.id] : [];
}

async function referredTo(reading: Reading, search: string): Promise<string[]> {
  return [...(await membersByReference(reading, referencesIn(search))).values()].map(
    ({ id }) => id,
  );
}

async function paidWith(reading: Reading, search: string): Promise<string[]> {
  // The index needs three characters.
  if (search.length < 3 || reading.viewer?.scopes.includes('payments:read') === false) return [];
  const payments = await reading.db.payment.findMany({
    where: {
      reference: { contains: literal(search), mode: 'insensitive' },
      AND: visiblePayments(reading),
    },
    select: { memberId: true },
    take: MOST_BY_REFERENCE,
  });
  return payments.map(({ memberId }) => memberId);
}

function withValue({ config }: Reading, code: string, typed: string | undefined): Where {
  const field = fieldsOf(config).find((each) => each.code === code);
  if (!field) throw Refusal.field('field_not_found', 'field', `"${code}" is not a field`);
  if (typed === undefined) return { fields: { path: [code], not: Prisma.DbNull } };
  if (['text', 'longText', 'email', 'phone'].includes(field.type)) {
    const digits = field.type === 'phone' && digitsOf(typed);
    const words = digits ? [digits] : wordsOf(typed);
    return { AND: (words.length > 0 ? words : [typed]).map((word) => within(code, word)) };
  }
  const { value } = parseInput(z.object({ value: schemaOf(field) }), {
    value: fromText(field, typed),
  });
  return { fields: { path: [code], equals: value } };
}

function within(code: string, word: string): Where {
  return { searchByField: { path: [code], string_contains: literal(word) } };
}

/** Prisma passes LIKE's wildcards through. */
export function literal(text: string): string {
  return text.replace(/[\\%_]/g, '\\$&');
}
