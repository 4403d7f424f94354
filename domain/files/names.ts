// Finds the plan, chapter or status that a cell names.
import type { Config } from '../config/config.js';
import type { Plan } from '../config/plan.js';
import { Refusal } from '../refusal.js';
import type { LegacyStatus } from '../terms/by-hand.js';
import { gist, quoted, tidy } from './cells.js';
import { layoutNamed, type LayoutCode } from './layouts.js';
import type { Mapping } from './options.js';
import { statusNamed, type Status } from './status-words.js';

export function refuseRow(reason: string): Refusal {
  return new Refusal('against-rules', 'row_refused', reason);
}

/** By code, by the mapping or by name, in any letter case. */
class Directory<Item extends { code: string; name: string; stripePrices?: string[] }> {
  private readonly found = new Map<string, Item[]>();

  constructor(
    private readonly what: string,
    private readonly items: Item[],
    private readonly aliases: Record<string, string> = {},
  ) {}

  /** Undefined unless the text names just one. */
  lookUp(text: string): Item | undefined {
    const [item, other] = this.matching(text);
    return other ? undefined : item;
  }

  find(text: string): Item {
    const matches = this.matching(text);
    const [item, other] = matches;
    if (item && !other) return item;
    const codes = (item ? matches : this.items).slice(0, 10).map(({ code }) => code);
    throw refuseRow(
      item
        ? `${quoted(text)} could be the ${this.what} ${codes.join(' or ')}. Write its code.`
        : `There is no ${this.what} ${quoted(text)}. Add it to the configuration, or map it${codes.length > 0 ? ` to one such as ${codes.join(', ')}` : ''}.`,
    );
  }

  private matching(text: string): Item[] {
    const matches = this.found.get(text) ?? this.search(text);
    this.found.set(text, matches);
    return matches;
  }

  private search(text: string): Item[] {
    const same = (other: string): boolean => tidy(other).toLowerCase() === text.toLowerCase();
    const alias = Object.entries(this.aliases).find(([name]) => same(name))?.[1];
    const tests: ((item: Item) => boolean)[] = [
      ({ code }) => code === (alias ?? text),
      ({ code, name }) => !alias && (same(code) || same(name)),
      ({ stripePrices }) => !alias && !!stripePrices?.includes(text),
    ];
    return tests.map((test) => this.items.filter(test)).find((some) => some.length > 0) ?? [];
  }
}

export class Names {
  readonly plans: Directory<Plan>;
  readonly chapters: Directory<Config['chapters'][number]>;
  private readonly statuses: Map<string, LegacyStatus>;

  constructor(config: Config, mapping: Mapping = {}, layout: LayoutCode = 'spreadsheet') {
    this.plans = new Directory('plan', config.plans, mapping.plans);
    this.chapters = new Directory('chapter', config.chapters, mapping.chapters);
    const statuses = Object.entries({ ...layoutNamed(layout).statuses, ...mapping.statuses });
    this.statuses = new Map(statuses.map(([word, status]) => [gist(word), status]));
  }

  /** One chapter, or a JSON array of them. */
  chapterCodes(text: string): string[] {
    return [...new Set(listIn(text).map((name) => this.chapters.find(name).code))];
  }

  lookUpStatus(text: string): Status | undefined {
    return this.statuses.get(gist(text)) ?? statusNamed(text);
  }

  status(text: string): LegacyStatus {
    const status = this.lookUpStatus(text);
    if (status && status !== 'unpaid') return status;
    throw refuseRow(
      status
        ? `The status ${quoted(text)} means that nothing has been paid, so it gives no term.`
        : `The status ${quoted(text)} is not known. Write or map it as active, expired or cancelled.`,
    );
  }
}

export function listIn(text: string): string[] {
  if (!text.startsWith('[')) return [text];
  try {
    const items = JSON.parse(text) as unknown[];
    return items.map((item) => tidy(typeof item === 'string' ? item : JSON.stringify(item)));
  } catch {
    return [text];
  }
}
