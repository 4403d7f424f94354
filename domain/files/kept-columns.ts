// Columns that mean nothing to Tenure become fields of the club's own, if that is asked for.
import type { Config } from '../config/config.js';
import { allFieldsOf, MAX_FIELDS } from '../config/field.js';
import { Refusal } from '../refusal.js';
import { codeFor } from '../words.js';
import { headerKey, unreadPlaces, type Columns, type FieldColumn } from './columns.js';
import { REFUSAL_HEADERS, STATE_HEADER } from './fields.js';
import type { ImportOptions } from './options.js';

const SECRET = /passw(or)?[dt]|user_pass|mot de passe|contraseña|wachtwoord/i;
const LONGEST_LINE = 500;

/** Not Tenure's own remarks on a row, and never a password. */
export function canBeKept(name: string, { layout }: Pick<Columns, 'layout'>): boolean {
  const isRemark = REFUSAL_HEADERS.includes(name) || (layout === 'tenure' && name === STATE_HEADER);
  return !isRemark && !SECRET.test(name);
}

export class KeptColumns {
  /** By place. They are text, which loses nothing; a column that is blank throughout has none. */
  private readonly types = new Map<number, 'text' | 'longText'>();
  private readonly places: number[];

  constructor(
    private readonly columns: Columns,
    { keepColumns, mapping }: ImportOptions,
  ) {
    const among = (names: string[] = [], name: string): boolean =>
      names.map(headerKey).includes(headerKey(name));
    this.places = unreadPlaces(columns).filter((place) => {
      const name = columns.header[place] ?? '';
      const wanted = among(mapping?.keep, name) || (keepColumns && !among(mapping?.ignore, name));
      return wanted && canBeKept(name, columns);
    });
  }

  observe(cells: string[]): void {
    for (const place of this.places) {
      const cell = cells[place]?.trim();
      if (!cell) continue;
      if (cell.length > LONGEST_LINE || /[\r\n]/.test(cell)) this.types.set(place, 'longText');
      else if (!this.types.has(place)) this.types.set(place, 'text');
    }
  }

  conclude(config: Config): FieldColumn[] {
    const added: FieldColumn[] = [];
    for (const place of this.places) {
      const type = this.types.get(place);
      const label = [...(this.columns.header[place] ?? '')].slice(0, 100).join('').trim();
      if (type)
        added.push({
          place,
          code: codeFor(label, [...allFieldsOf(config), ...added]),
          added: { label, type },
        });
    }
    if (added.length > 0 && config.fields.length + added.length > MAX_FIELDS) {
      const message = `Keeping ${added.length} columns would make more than ${MAX_FIELDS} fields, which is the limit. Keep only some with --mapping (mapping in the API).`;
      throw new Refusal('against-rules', 'too_many_fields', message);
    }
    return added;
  }
}
