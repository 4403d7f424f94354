// Findings that go away when the terms are laid out again by today's rules.
import { startOfItsDay } from '../calendar.js';
import { layOut, pinStart, swap } from '../terms/chain.js';
import { tieTo, withPins } from '../terms/pins.js';
import { reopened } from '../terms/resell.js';
import { startingAt } from '../terms/span.js';
import { isStopped, soldAs } from '../terms/term.js';
import { renewalOf } from './access.js';
import { paidTerms, termsOf, type Account, type HeldTerm, type Setting } from './account.js';
import { checkAccount } from './check.js';
import { keyOf, type Finding, type FindingCode } from './finding.js';
import { lengthOf, slackOf, timeSold } from './time-sold.js';

const OF_LAYOUT: FindingCode[] = ['short_term', 'paid_twice', 'no_access', 'asked_to_renew'];

/** The account after the least change that ends the finding and causes no other, if there is one. */
export function mended<T extends HeldTerm>(
  account: Account<T>,
  finding: Finding,
  setting: Setting,
): Account<T> | undefined {
  const term = termsOf(account).find(({ id }) => id === finding.term);
  if (!term || !OF_LAYOUT.includes(finding.code)) return undefined;
  const others = new Set(checkAccount(account, setting).map(keyOf));
  others.delete(keyOf(finding));
  // Selling a term again must not end the finding by lowering what it counts as sold for.
  const [paid] = paidTerms(account, [term]);
  const sold = paid ? timeSold(paid, setting.plans) : 0;
  const givesItsTime = (laid: T): boolean =>
    laid.id !== term.id ||
    laid.soldWithEdits === term.soldWithEdits ||
    lengthOf(laid) >= sold - slackOf(sold);
  return waysToMend(account, term, finding.code, setting.now)
    .map((changed) => withTerms(account, changed))
    .filter((after) => termsOf(after).every(givesItsTime))
    .find((after) => checkAccount(after, setting).every((left) => others.has(keyOf(left))));
}

/** Each way is the terms that it changes. */
function waysToMend<T extends HeldTerm>(
  account: Account<T>,
  term: T,
  code: FindingCode,
  now: Date,
): T[][] {
  const { terms = [], track = '' } = account.memberships.find((m) => m.terms.includes(term)) ?? {};
  if (code === 'asked_to_renew') {
    const id = renewalOf(account, term, track)?.term.id;
    const next = termsOf(account).find((each) => each.id === id);
    return next ? [[term], [tied(term, next, false), tied(next, term, true)]] : [];
  }
  if (term.origin !== 'paid') return [[term]];

  const position = terms.indexOf(term);
  const behind = terms.slice(position + 1).map(loosened);
  if (code === 'no_access') {
    const today = startingAt(startOfItsDay(now, term.timeZone));
    const moved = pinStart(term, today, terms.slice(0, position), { kept: true });
    return [[term], [moved, ...behind]];
  }
  const loose = loosened(term);
  const first = account.histories.get(term.id)?.first;
  const asFirstSold = first && {
    ...loose,
    ...soldAs({ ...startingAt(first.startsAt), ...first }, { renewal: term.soldAsRenewal }),
  };
  const sales = [reopened(loose, terms), ...(asFirstSold ? [asFirstSold] : [])];
  return [[term], ...sales.map((sold) => [sold, ...behind])];
}

function loosened<T extends HeldTerm>(term: T): T {
  if (term.origin !== 'paid' || isStopped(term)) return term;
  const { start } = term.pins;
  return withPins(term, { start: start?.kept ? undefined : start, joined: undefined });
}

function tied<T extends HeldTerm>(term: T, neighbour: T, ahead: boolean): T {
  return withPins(term, { ties: [...(term.pins.ties ?? []), tieTo(neighbour, ahead)] });
}

function withTerms<T extends HeldTerm>(account: Account<T>, changed: T[]): Account<T> {
  const memberships = account.memberships.map((membership) =>
    changed.some(({ membershipId }) => membershipId === membership.id)
      ? { ...membership, terms: layOut(changed.reduce(swap, membership.terms)) }
      : membership,
  );
  return { ...account, memberships };
}
