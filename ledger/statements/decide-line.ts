// What staff decide for a line. Each can be taken back.
import { addToDay, dayOf } from '../../domain/calendar.js';
import { chapterFor, planOnSale } from '../../domain/config/config.js';
import { Refusal } from '../../domain/refusal.js';
import { DOUBTS, likeliest, MOST_LIKELY } from '../../domain/statements/doubts.js';
import { voidPayment } from '../corrections/void-payment.js';
import { sharedOut, totalOf, wantedBy, type Due, type Wanted } from '../dues/dues.js';
import { lockHouseholds, readHousehold } from '../dues/households.js';
import { usualChapter } from '../memberships/usual-chapter.js';
import { audit, changesOf, type NewAuditEntry } from '../records/audit.js';
import { asJson, type Change } from '../records/ledger.js';
import { findMember, lockMember, membersByReference, notErased } from '../records/member.js';
import { asEnteredOf, isCollected, lockPayment, type Payment } from '../records/payment.js';
import {
  findLine,
  likelyOf,
  lockStatements,
  waitingFor,
  type Line,
  type LineWithPayments,
} from '../records/statement-line.js';
import { readHandEntered, twinsOf } from './hand-entered.js';
import { referencesOf } from './judge-lines.js';
import { payLine } from './match-lines.js';
import { likeliestDues } from './proposals.js';

export interface LineMatch {
  member?: string;
  /** By default what the member owes, or else would renew. */
  plan?: string;
  chapter?: string | null;
  /** In place of a member: the line is these payments, which are on record already. */
  payments?: string[];
}

export async function matchLine(
  change: Change,
  id: string,
  match: LineMatch,
): Promise<LineWithPayments> {
  const line = await lockLine(change, id);
  if (line.state === 'matched') throw alreadyMatched();
  if (!match.member === !match.payments)
    throw Refusal.field('member_required', 'member', 'is required, or else payments, but not both');
  await releasePayments(change, line);
  const memberId = match.payments
    ? await linkPayments(change, line, match.payments)
    : await payFor(change, line, match.member ?? '', match);
  return decided(change, line, {
    action: 'statement-line.matched',
    reason: 'Matched by staff',
    memberId,
  });
}

/** Unless a payment like it was entered by hand that staff have not `seen`: then it waits beside that. */
export async function matchUnlessEntered(
  change: Change,
  id: string,
  match: LineMatch,
  seen: string[],
): Promise<LineWithPayments> {
  const line = await lockLine(change, id);
  if (!match.member || line.state === 'matched') return matchLine(change, id, match);
  const { id: memberId } = await findMember(change, match.member);
  const household = await readHousehold(change, memberId);
  const entered = await readHandEntered(
    change,
    household.members.map((each) => each.id),
    [line],
  );
  if (twinsOf(line, memberId, household, entered).every((twin) => seen.includes(twin.id)))
    return matchLine(change, id, match);
  const own = likelyOf(line).find((each) => each.memberId === memberId);
  const others = likelyOf(line).filter((each) => each.memberId !== memberId);
  const likely = [own ?? { memberId, clue: 'chosen' as const }, ...others].slice(0, MOST_LIKELY);
  await change.db.statementLine.update({
    where: { id: line.id },
    data: waitingFor(line.reversal ? 'taken-back' : 'entered-by-hand', likely),
  });
  return findLine(change, id);
}

async function payFor(
  change: Change,
  line: Line,
  name: string,
  { plan: code, chapter }: LineMatch,
): Promise<string> {
  const { config, now } = change;
  if (line.bookedOn > addToDay(dayOf(now, config.organisation.timeZone), 'P1D'))
    throw new Refusal('against-rules', 'paid_in_future', DOUBTS['in-future']);
  await lockHouseholds(change, [await findMember(change, name)]);
  const { id: memberId } = notErased(await lockMember(change, name));
  const household = await readHousehold(change, memberId);
  const likely = likeliestDues(change, line, memberId, household);
  const isMeant = (due: Due): boolean =>
    due.memberId === memberId &&
    due.plan.code === (code ?? due.plan.code) &&
    (chapter === undefined || due.chapterCode === chapter);

  const amount = Number(line.amount);
  const meant = likely.find(isMeant);
  let dues: (Wanted & { amount: number })[];
  if ((code ?? chapter) === undefined || (meant && totalOf(likely) === amount))
    dues = sharedOut(likely, amount) ?? [];
  else if (meant) dues = [{ ...meant, amount }];
  else {
    const plan = planOnSale(config, code ?? likely[0]?.plan.code ?? '');
    const applied = household.applications
      .flatMap((each) => wantedBy(config, each))
      .find((each) => each.memberId === memberId && each.plan === plan);
    const usual = applied ? applied.chapterCode : await usualChapter(change, memberId, plan);
    const chapterCode = chapterFor(config, plan, chapter === undefined ? usual : chapter);
    dues = [{ memberId, plan, quantity: 1, seats: [], ...applied, chapterCode, amount }];
  }
  if (dues.length === 0)
    throw Refusal.field(
      'plan_required',
      'plan',
      'is required, since this member has nothing to renew',
    );
  await payLine(change, line, memberId, dues);
  return memberId;
}

async function linkPayments(change: Change, line: Line, ids: string[]): Promise<string> {
  const payments: Payment[] = [];
  for (const id of new Set(ids)) payments.push(await lockPayment(change, id));
  const refuse = (message: string): Refusal => Refusal.field('not_this_line', 'payments', message);
  if (payments.some((each) => each.source !== 'offline' || each.lineId || !isCollected(each)))
    throw refuse('must have been entered by hand, and be neither void nor on another line');
  const sum = payments.reduce((total, { amount }) => total + amount, 0n);
  if (sum !== line.amount || payments.some(({ currency }) => currency !== line.currency))
    throw refuse("must come to the line's amount. Correct the payment first");

  const memberId = payments[0]?.memberId ?? '';
  await change.db.payment.updateMany({ where: { id: { in: ids } }, data: { lineId: line.id } });
  await change.db.statementLine.update({
    where: { id: line.id },
    data: { state: 'matched', doubt: null, memberId, madePayments: false },
  });
  return memberId;
}

/** Puts a matched or ignored line back to wait. Payments that the match made become void. */
export async function unmatchLine(change: Change, id: string): Promise<LineWithPayments> {
  const line = await lockLine(change, id);
  if (line.state !== 'matched' && line.state !== 'ignored') return line;
  await releasePayments(change, line);
  const holders = await membersByReference(change, referencesOf(line));
  const named = [...holders.values()]
    .filter(({ erasedAt }) => !erasedAt)
    .map(({ id }) => ({ memberId: id, clue: 'reference' }) as const);
  const doubt = line.reversal
    ? 'taken-back'
    : line.doubt && line.doubt !== 'unread'
      ? line.doubt
      : 'undone';
  await change.db.statementLine.update({
    where: { id: line.id },
    data: {
      ...waitingFor(doubt, likeliest([...named, ...likelyOf(line)])),
      memberId: null,
      madePayments: false,
    },
  });
  const memberId = line.memberId ?? undefined;
  return decided(change, line, {
    action: 'statement-line.unmatched',
    reason: 'Taken back by staff',
    memberId,
  });
}

async function releasePayments(change: Change, line: LineWithPayments): Promise<void> {
  for (const payment of line.payments.toReversed()) {
    // Matched again, it would buy a term with money that has gone back.
    if (line.madePayments && isCollected(payment) && payment.refunded > 0)
      throw new Refusal(
        'conflict',
        'payment_refunded',
        'Its payment has a refund. Restore that payment first, or correct it instead.',
      );
    const made = line.madePayments && (await voidPayment(change, payment.id, {}));
    const asEntered = made ? asJson({ ...asEnteredOf(made), unmatched: true }) : undefined;
    await change.db.payment.update({
      where: { id: payment.id },
      data: { lineId: null, asEntered },
    });
  }
}

/** For money that is not for a membership. */
export async function ignoreLine(change: Change, id: string): Promise<LineWithPayments> {
  const line = await lockLine(change, id);
  if (line.state === 'matched') throw alreadyMatched();
  if (line.state === 'ignored') return line;
  const doubt = line.doubt === 'unread' ? null : line.doubt;
  await change.db.statementLine.update({
    where: { id: line.id },
    data: { state: 'ignored', doubt },
  });
  return decided(change, line, {
    action: 'statement-line.ignored',
    reason: 'It is not for a membership',
  });
}

async function lockLine(change: Change, id: string): Promise<LineWithPayments> {
  await lockStatements(change);
  return findLine(change, id);
}

async function decided(
  change: Change,
  before: Line,
  entry: NewAuditEntry,
): Promise<LineWithPayments> {
  const after = await findLine(change, before.id);
  const changes = {
    line: { from: after.id, to: after.id },
    status: { from: before.state, to: after.state },
  };
  await audit(change, { ...entry, changes });
  return after;
}

function alreadyMatched(): Refusal {
  return new Refusal('conflict', 'line_matched', 'This line is matched already. Undo that first.');
}

/** Sets aside every line, up to the last that staff had before them, in which nothing points to a member. */
export async function ignoreUnknown(change: Change, upTo: number): Promise<number> {
  await lockStatements(change);
  const { count } = await change.db.statementLine.updateMany({
    where: { state: 'unmatched', doubt: { not: 'unread' }, number: { lte: upTo } },
    data: { state: 'ignored' },
  });
  const changes = changesOf(null, { lines: count });
  await audit(change, {
    action: 'statement-line.ignored',
    reason: 'They point to no member',
    changes,
  });
  return count;
}
