// Which of a subscription's items is the membership. The others, such as a locker, buy no time.
import { earliest, roughDays } from '../calendar.js';
import { trackOf, type Plan } from '../config/plan.js';
import type { InvoiceLine, Subscribed } from './facts.js';

/** What a subscription's record has learnt of its items. */
export interface KnownItems {
  itemId: string | null;
  priceId: string | null;
  /** The ids of the items that were seen beside it, and of their prices. */
  otherItems: string[];
}

/** `listed` is the plan that lists its price. */
export type Listed<Line> = Line & { listed: Plan | undefined };

export function isOwn({ itemId, priceId }: Subscribed, known: KnownItems): boolean {
  return itemId && known.itemId ? itemId === known.itemId : !!priceId && priceId === known.priceId;
}

export function isOther(item: Subscribed, known: KnownItems): boolean {
  return !isOwn(item, known) && known.otherItems.includes(item.itemId ?? item.priceId ?? '');
}

/** `usual` is the plan that the subscription has had or names, which an unlisted price keeps. */
export function membershipItem<Line extends Listed<Subscribed>>(
  items: Line[],
  known: KnownItems,
  usual: Plan | undefined,
): Line | undefined {
  const ranks = (item: Line): number[] => [
    Number(isOnTrack(item, usual)),
    Number(isOwn(item, known)),
    Number(!!item.listed),
    Number(!isOther(item, known)),
    -differenceInLength(item, item.listed ?? usual),
    item.amount ?? 0,
  ];
  const byRank = (a: Line, b: Line): number =>
    ranks(b)
      .map((rank, index) => rank - (ranks(a)[index] ?? 0))
      .find(Boolean) ?? 0;
  return items
    .filter(
      (item) =>
        (item.listed ?? usual) &&
        (isOnTrack(item, usual) || !isOther(item, known) || resembles(item, usual)),
    )
    .sort(byRank)[0];
}

/** What is known after a snapshot, in which `own` is the membership's item if it still has one. */
export function learnItems(
  items: Subscribed[],
  own: Subscribed | undefined,
  known: KnownItems,
): KnownItems {
  const namesOf = ({ itemId, priceId }: Subscribed): string[] =>
    [itemId ?? [], priceId ?? []].flat();
  const seen = new Set([...known.otherItems, ...(own ? items.flatMap(namesOf) : [])]);
  for (const name of own ? namesOf(own) : []) seen.delete(name);
  return { itemId: own?.itemId ?? null, priceId: own?.priceId ?? null, otherItems: [...seen] };
}

export interface MembershipLines<Line> {
  /** The period that the invoice bought. */
  bought: Line | undefined;
  /** Lines that only charge for earlier changes. */
  changes: Line[];
  /** It gives money back for time that will not be used. */
  credits: boolean;
}

export function membershipLines<Line extends Listed<InvoiceLine>>(
  all: Line[],
  known: KnownItems,
  usual: Plan | undefined,
): MembershipLines<Line> {
  const lines = all.filter((line) => !isOther(line, known));
  // An invoice's own period looks backwards; the line has the period that was bought.
  const charges = lines
    .filter(({ credit, start, end }) => !credit && start < end)
    .sort((a, b) => b.end.getTime() - a.end.getTime() || b.start.getTime() - a.start.getTime());
  const periods = charges.filter(({ proration }) => !proration);
  const mayBeOurs = (line: Line): boolean => isOwn(line, known) || isOnTrack(line, usual);
  // A switch from monthly to yearly can have prorations alone, one of which carries the new year.
  const item =
    membershipItem(periods, known, usual) ??
    charges.find(mayBeOurs) ??
    membershipItem(charges, known, usual);
  const own = charges.filter((line) => item && isOwn(line, { ...item, otherItems: [] }));
  const [last = own[0], ...earlier] = own.filter(({ proration }) => !proration);
  return {
    // Periods that are billed ahead have a line each.
    bought: last && { ...last, start: earliest(last.start, ...earlier.map(({ start }) => start)) },
    changes: charges.filter(
      (line) => line !== last && line.proration && (own.includes(line) || mayBeOurs(line)),
    ),
    credits: lines.some(({ credit }) => credit),
  };
}

/** An item can be added beside the membership's and then take its place. A cheap one is a locker. */
function resembles(item: Listed<Subscribed>, plan: Plan | undefined): boolean {
  return !item.listed && !!plan && hasLengthOf(item, plan) && (item.amount ?? 0) >= plan.price / 2;
}

export function hasLengthOf(item: Subscribed, plan: Plan): boolean {
  return differenceInLength(item, plan) === 0;
}

function isOnTrack({ listed }: Listed<Subscribed>, usual: Plan | undefined): boolean {
  return !!listed && (!usual || trackOf(listed) === trackOf(usual));
}

/** In whole months, so that lengths which are nearly the same count as equal. */
function differenceInLength({ start, end }: Subscribed, plan: Plan | undefined): number {
  if (!start || !end || !plan || !('length' in plan.term)) return 0;
  const days = (end.getTime() - start.getTime()) / 86_400_000;
  return Math.round(Math.abs(days - roughDays(plan.term.length)) / 30);
}
