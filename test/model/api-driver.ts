// The HTTP API on PostgreSQL, with a database of its own for each club.
import { addToInstant } from '../../domain/calendar.js';
import { revenue } from '../../ledger/reports/figures.js';
import { openOffice } from '../support/office.js';
import { configOf, GUESTS, HOLDERS, type Club } from './club.js';
import { iso } from './days.js';
import type { Driver, Outcome, Step } from './driver.js';

const instant = (text: string | null) => (text ? Date.parse(text) : Infinity);
const text = (at?: number) => (at === undefined ? undefined : iso(at));

class Refused extends Error {}

export async function openApi(club: Club): Promise<Driver> {
  const office = await openOffice(configOf(club, club.zone));
  /** Tenure's ids by our names, and our names by every id. */
  const [members, terms, payments, names] = [{}, {}, {}, {}] as Record<string, string>[];
  const merged = new Set<string>();
  let now = 0;
  for (const name of [...HOLDERS, ...GUESTS]) {
    members[name] = (await office.post('members', { name, email: `${name}@example.org` })).id;
    names[members[name]] = name;
  }

  async function send(method: string, path: string, body = {}) {
    const answer = await office.call(method, path, body);
    if (answer.status >= 300) throw new Refused(answer.body.code);
    return answer.body;
  }

  function keep(name: string, term, payment?) {
    if (term) [terms[name], names[term.id]] = [term.id, name];
    if (payment) [payments[name], names[payment.id]] = [payment.id, name];
    return { amount: payment?.amount, creditUsed: payment?.creditUsed };
  }

  async function pay({
    term,
    second,
    member,
    plan,
    chapter,
    amount,
    paidAt,
  }: Step): Promise<Outcome> {
    const body = { member: members[member], plan, chapter, amount, paidAt: text(paidAt) };
    const both = second ? [term, second] : [term];
    const made = await Promise.all(both.map(() => send('POST', 'payments', body)));
    // Of two at once, the first is whichever got the earlier term.
    made.sort(
      (a, b) =>
        instant(a.term?.startsAt) - instant(b.term?.startsAt) ||
        instant(a.term?.endsAt) - instant(b.term?.endsAt) ||
        0,
    );
    return {
      paid: Object.fromEntries(
        both.map((name, index) => [name, keep(name, made[index].term, made[index])]),
      ),
      unused: made.filter((payment) => !payment.term).length,
    };
  }

  async function changePlan({ term: name, plan, second }: Step): Promise<Outcome> {
    const { term, paid, credited } = await send('POST', `terms/${terms[name]}/change-plan`, {
      plan,
      when: 'now',
    });
    const balance = paid - credited;
    if (term.id === terms[name])
      return { balance, paid: { [second]: { amount: paid, creditUsed: 0 } } };
    const [payment] = await office.list(`payments?term=${term.id}`);
    return { balance, paid: { [second]: keep(second, term, payment) } };
  }

  async function take(step: Step): Promise<Outcome | void> {
    const { kind, plan, chapter, firstDay, lastDay, amount } = step;
    const [term, payment, member] = [
      `terms/${terms[step.term]}`,
      `payments/${payments[step.term]}`,
      members[step.member],
    ];
    if (kind === 'pay') return pay(step);
    if (kind === 'changePlan') return changePlan(step);
    const seat = async (filter: string) =>
      `seats/${(await office.list(`seats?term=${terms[step.term]}&${filter}`))[0]?.id}`;
    await {
      wait: () => {},
      give: async () =>
        keep(step.term, await send('POST', 'terms', { member, plan, chapter, firstDay, lastDay })),
      edit: () =>
        send('PATCH', term, {
          firstDay,
          lastDay,
          startsAt: text(step.startsAt),
          endsAt: text(step.endsAt),
        }),
      asSold: () => send('PATCH', term, { asSold: true }),
      chapter: () => send('PATCH', term, { chapter }),
      extend: () => send('POST', `${term}/extend`, { months: step.months }),
      cancel: () => send('POST', `${term}/cancel`, { when: step.when }),
      restore: () => send('POST', `${term}/restore`),
      undoPlanChange: () => send('POST', `${term}/undo-plan-change`),
      void: () => send('POST', `${payment}/void`),
      restorePayment: () => send('POST', `${payment}/restore`, { refunds: true }),
      refund: () => send('POST', `${payment}/refund`, { amount }),
      correct: async () =>
        keep(
          step.term,
          (await send('PATCH', payment, { amount, plan, member, paidAt: text(step.paidAt) })).term,
        ),
      seat: async () =>
        send('POST', `${await seat('status=created')}/assign`, { member: members[step.guest] }),
      unseat: async () =>
        send('POST', `${await seat(`status=accepted&member=${members[step.guest]}`)}/release`),
      transfer: async () =>
        send('POST', `memberships/${(await office.get(term)).membership}/transfer`, { member }),
      merge: () =>
        send('POST', `members/${member}/merge`, { duplicate: members[step.duplicate] }).then(() =>
          merged.add(step.duplicate),
        ),
      leave: () => send('POST', `members/${member}/leave`, { reason: step.reason }),
      undoLeave: () => send('DELETE', `members/${member}/leave`),
      zone: () => send('PUT', 'config', configOf(club, step.zone)),
    }[kind]();
    if (kind === 'void' || kind === 'undoPlanChange') return { freed: await keepFreed() };
  }

  /** A void lets money that had bought nothing buy its term. */
  async function keepFreed() {
    const freed = (await office.list('payments')).filter(
      ({ id, term }) => names[id] && term && !names[term.id],
    );
    for (const { id, term } of freed) keep(names[id], term);
    return freed.map(({ id }) => names[id]).sort();
  }

  /** The console's figure is for the past year, so it is asked for year by year. */
  async function allRevenue() {
    const reading = await office.ledger.read();
    const { timeZone } = reading.config.organisation;
    let sum = 0;
    for (
      let end = reading.now;
      end.getUTCFullYear() >= 2024;
      end = addToInstant(end, '-P1Y', timeZone)
    )
      sum += (await revenue({ ...reading, now: end }))[0]?.amount ?? 0;
    return sum;
  }

  const byName = (rows, facts) =>
    Object.fromEntries(
      rows.filter(({ id }) => names[id]).map((row) => [names[row.id], facts(row)]),
    );
  return {
    lacks: [],
    probes: 2,
    async take(step) {
      office.on(iso((now = step.at)));
      try {
        return (await take(step)) || {};
      } catch (error) {
        if (error instanceof Refused) return { refused: error.message };
        throw error;
      }
    },
    async view() {
      const [shown, paid, people, seats, books] = await Promise.all(
        ['terms', 'payments', 'members', 'seats?status=accepted', 'books'].map((path) =>
          office.list(path),
        ),
      );
      for (const { id } of shown) names[id] ??= `unknown ${id}`;
      const attention = books.length > 0 ? await office.list('attention') : [];
      const isListed = ({ id, payment }) =>
        attention.some((item) => item.id === id || item.id === payment);
      return {
        findings: books.map((finding) => ({
          code: finding.code,
          term: names[finding.term ?? finding.payment],
          reason: finding.reason,
          listed: isListed(finding),
        })),
        terms: byName(
          shown,
          ({
            member,
            chapter,
            plan,
            state,
            edited,
            firstDay,
            lastDay,
            startsAt,
            endsAt,
            cutoffAt,
          }) => ({
            ...{ member: names[member], chapter, plan, state, edited, firstDay, lastDay },
            ...{
              startsAt: instant(startsAt),
              endsAt: instant(endsAt),
              cutoffAt: instant(cutoffAt),
            },
          }),
        ),
        payments: byName(paid, ({ member, amount, creditUsed, refunded, status, flag }) => ({
          member: names[member],
          amount,
          creditUsed,
          refunded,
          status,
          flag,
        })),
        credit: byName(people, ({ credit }) => credit),
        revenue: await allRevenue(),
        // The people on a void term come back with it.
        seats: seats
          .filter(({ term }) => shown.some(({ id }) => id === term))
          .map(({ member, term }) => `${names[member.id]} ${names[term]}`)
          .sort(),
      };
    },
    async accessAt(at) {
      const asked = Object.keys(members)
        .filter((name) => !merged.has(name))
        .map((name) => members[name]);
      const { data } = await office.post('access', { members: asked, at: iso(at) });
      return data.flatMap(({ member, access }) =>
        access.reasons.map(({ term }) => `${names[member]} ${names[term]}`),
      );
    },
    async mail() {
      const due = (await office.list('messages?state=scheduled')).filter(
        ({ dueAt }) => instant(dueAt) > now,
      );
      return due.map(
        ({ dueAt, template, term, recipient }) =>
          `mail ${dueAt} ${template} ${names[term]} ${names[recipient]}`,
      );
    },
  };
}
