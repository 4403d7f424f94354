// What the console needs to offer a mapping: each column's first values, and the words that name
// plans, chapters and statuses.
import { tidy } from '../../domain/files/cells.js';
import { columnsOf } from '../../domain/files/columns.js';
import { describeColumns, type ColumnReading } from '../../domain/files/describe.js';
import { canBeKept } from '../../domain/files/kept-columns.js';
import { listIn, Names } from '../../domain/files/names.js';
import { findHeader } from '../../domain/files/survey.js';
import { LIMITS, type TableRow } from '../../domain/files/table.js';
import type { Reading } from '../records/ledger.js';
import { todayOf, type StoredImport } from './stored-import.js';

export interface ColumnChoice extends ColumnReading {
  place: number;
  samples: string[];
  isYear: boolean;
  /** A second column for something such as having left. */
  isMark: boolean;
  isNewField: boolean;
  canBeKept: boolean;
}

export interface WordChoice {
  word: string;
  rows: number;
  /** The code or status that it is read as. */
  meaning?: string;
}

export const WORD_KINDS = ['plans', 'chapters', 'statuses'] as const;
export type WordKind = (typeof WORD_KINDS)[number];
export type MappingChoices = { columns: ColumnChoice[] } & Record<WordKind, WordChoice[]>;

// A form takes 500 fields.
const MOST_COLUMNS = 240;
const MOST_WORDS = 40;
const ROWS_SAMPLED = 200;

export async function readChoices(
  { db, config }: Reading,
  job: StoredImport,
): Promise<MappingChoices> {
  const { mapping } = job.options;
  const top = await db.$queryRaw<TableRow[]>`
    SELECT line, cells FROM import_row WHERE import_id = ${job.id}::uuid ORDER BY line LIMIT ${ROWS_SAMPLED}`;
  const candidates = top.slice(0, LIMITS.rowsAboveHeader + 1);
  // With no known word in it, the header is taken to be the first of the fullest rows.
  const filled = candidates.map(({ cells }) => cells.filter((cell) => cell.trim()).length);
  const header = findHeader(candidates, mapping) ?? candidates[filled.indexOf(Math.max(...filled))];
  // Not the import's own columns, which lack those of terms if it takes people only.
  const found = columnsOf(job.survey?.header ?? header?.cells ?? [], mapping, config);
  const survey = {
    dateOrders: {},
    shortYears: [],
    ...job.survey,
    ...found,
    fields: job.survey?.fields ?? found.fields,
  };
  const below = top.filter(({ line }) => line > (header?.line ?? 0));

  const columns = describeColumns(survey, config, todayOf(config, job.createdAt)).map(
    (reading, place) => {
      const keepable = canBeKept(reading.header, survey);
      const values = new Set(below.map(({ cells }) => tidy(cells[place] ?? '')).filter(Boolean));
      return {
        ...reading,
        place,
        samples: keepable ? [...values].slice(0, 3) : [],
        isYear: !!survey.years?.includes(place),
        isMark: !!survey.marks?.some((mark) => mark.place === place),
        isNewField: reading.keptIn
          ? !!survey.fields?.some((field) => field.place === place && field.added)
          : keepable && values.size > 0 && !!mapping?.keep?.includes(reading.header),
        canBeKept: keepable && values.size > 0,
      };
    },
  );

  const wordsAt = async (
    place: number | undefined,
    meaningOf: (word: string) => string | undefined,
  ): Promise<WordChoice[]> => {
    if (place === undefined) return [];
    const cells = await db.$queryRaw<{ cell: string | null; rows: number }[]>`
      SELECT cells ->> ${place}::int AS cell, count(*)::int AS rows FROM import_row
      WHERE import_id = ${job.id}::uuid AND line > ${header?.line ?? 0} AND person IS NOT NULL
      GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT 1000`;
    const words = new Map<string, WordChoice>();
    for (const { cell, rows } of cells) {
      for (const word of listIn(tidy(cell ?? '')).filter((each) => each && each.length <= 200)) {
        const known = words.get(word.toLowerCase()) ?? { word, rows: 0, meaning: meaningOf(word) };
        words.set(word.toLowerCase(), { ...known, rows: known.rows + rows });
      }
    }
    const needed = ({ word, meaning }: WordChoice): number =>
      Number(!meaning || WORD_KINDS.some((kind) => Object.hasOwn(mapping?.[kind] ?? {}, word)));
    return [...words.values()].sort((a, b) => needed(b) - needed(a)).slice(0, MOST_WORDS);
  };
  const names = new Names(config, mapping, survey.layout);
  const { plan, chapter, status } = survey.places;
  return {
    columns: columns
      .filter(({ header: name }) => name && name.length <= 200)
      .slice(0, MOST_COLUMNS),
    plans: await wordsAt(plan, (word) => names.plans.lookUp(word)?.code),
    chapters: await wordsAt(chapter, (word) => names.chapters.lookUp(word)?.code),
    statuses: await wordsAt(status, (word) => names.lookUpStatus(word)),
  };
}
