// Finds the plan, chapter or status that a cell names.
import type { Config } from '../config/config.js';
import type { Plan } from '../config/plan.js';
import { Refusal } from '../refusal.js';
import type { LegacyStatus } from '../terms/by-hand.js';
import { gist, quoted, tidy } from './cells.js';
import type { Mapping } from './options.js';

const STATUS_WORDS: Record<LegacyStatus | 'unpaid', string> = {
  active:
    'active current new grace expiring renewed paid complete completed confirmed pendingrenewal pendinglevelchange',
  expired: 'expired lapsed inactive',
  cancelled: 'cancelled canceled admincancelled deceased refunded suspended resigned',
  unpaid: 'pending pendingnew failed unpaid',
};

const STATUSES = new Map(
  Object.entries(STATUS_WORDS).flatMap(([status, words]) =>
    words.split(' ').map((word) => [word, status as keyof typeof STATUS_WORDS] as const),
  ),
);

export function refuseRow(reason: string): Refusal {
  return new Refusal('against-rules', 'row_refused', reason);
}

/** By code, by the mapping or by name, in any letter case. */
class Directory<Item extends { code: string; name: string }> {
  private readonly found = new Map<string, Item[]>();

  constructor(
    private readonly what: string,
    private readonly items: Item[],
    private readonly aliases: Record<string, string> = {},
  ) {}

  find(text: string): Item {
    const matches = this.found.get(text) ?? this.search(text);
    this.found.set(text, matches);
    const [item, other] = matches;
    if (item && !other) return item;
    const codes = (item ? matches : this.items).slice(0, 10).map(({ code }) => code);
    throw refuseRow(
      item
        ? `${quoted(text)} could be the ${this.what} ${codes.join(' or ')}. Write its code.`
        : `There is no ${this.what} ${quoted(text)}. Add it to the configuration, or map it${codes.length > 0 ? ` to one such as ${codes.join(', ')}` : ''}.`,
    );
  }

  private search(text: string): Item[] {
    const same = (other: string): boolean => tidy(other).toLowerCase() === text.toLowerCase();
    const alias = Object.entries(this.aliases).find(([name]) => same(name))?.[1];
    const tests: ((item: Item) => boolean)[] = [
      ({ code }) => code === (alias ?? text),
      ({ code, name }) => !alias && (same(code) || same(name)),
    ];
    return tests.map((test) => this.items.filter(test)).find((some) => some.length > 0) ?? [];
  }
}

export class Names {
  readonly plans: Directory<Plan>;
  readonly chapters: Directory<Config['chapters'][number]>;
  private readonly statuses: Map<string, LegacyStatus>;

  constructor(config: Config, mapping: Mapping = {}) {
    this.plans = new Directory('plan', config.plans, mapping.plans);
    this.chapters = new Directory('chapter', config.chapters, mapping.chapters);
    const statuses = Object.entries(mapping.statuses ?? {});
    this.statuses = new Map(statuses.map(([word, status]) => [gist(word), status]));
  }

  /** One chapter, or a JSON array of them. */
  chapterCodes(text: string): string[] {
    return [...new Set(listIn(text).map((name) => this.chapters.find(name).code))];
  }

  status(text: string): LegacyStatus {
    const status = this.statuses.get(gist(text)) ?? STATUSES.get(gist(text));
    if (status && status !== 'unpaid') return status;
    throw refuseRow(
      status
        ? `The status ${quoted(text)} means that nothing has been paid, so it gives no term.`
        : `The status ${quoted(text)} is not known. Write or map it as active, expired or cancelled.`,
    );
  }
}

function listIn(text: string): string[] {
  if (!text.startsWith('[')) return [text];
  try {
    const items = JSON.parse(text) as unknown[];
    return items.map((item) => tidy(typeof item === 'string' ? item : JSON.stringify(item)));
  } catch {
    return [text];
  }
}
