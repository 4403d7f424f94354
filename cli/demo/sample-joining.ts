// A family that a statement has joined, one that waits for a decision, and a statement to try.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Services } from '../../api/http/services.js';
import { dayOf } from '../../domain/calendar.js';
import { ADMIN } from '../../domain/callers/permissions.js';
import { inFours } from '../../domain/check-digits.js';
import { csvLines } from '../../domain/files/cells.js';
import { amountAsText } from '../../domain/words.js';
import { readStatement } from '../../gateways/statements/read-statement.js';
import { billForMember, type Bill } from '../../ledger/dues/bills.js';
import { apply } from '../../ledger/joining/apply.js';
import { approve } from '../../ledger/joining/decide.js';
import type { Application } from '../../ledger/records/application.js';
import { findMember, type Member } from '../../ledger/records/member.js';
import { matchUnread } from '../../ledger/statements/match-lines.js';
import { storeStatement } from '../../ledger/statements/record-statement.js';
import { listTerms } from '../../ledger/terms/list-terms.js';
import { Past } from './past.js';

const DAY_MS = 86_400_000;

/** Gives the path of a statement that has not been recorded. */
export async function addSampleJoining(services: Services, folder: string): Promise<string> {
  const { ledger } = services;
  const past = new Past(services);
  const daysAgo = (days: number): Date => new Date(ledger.now().getTime() - days * DAY_MS);
  const applies = (days: number, familyName: string, ...given: string[]): Promise<Application> =>
    past.ledgerAt(daysAgo(days)).write('sample', (change) => {
      const [first, ...family] = given.map((givenName) => ({ givenName, familyName }));
      const email = `${familyName}@example.org`.toLowerCase();
      return apply(change, ADMIN, { ...first, email, plan: 'family', chapter: 'north', family });
    });
  const approved = async (days: number, application: Application): Promise<Member> => {
    await past.ledgerAt(daysAgo(days)).write('sample', (change) => approve(change, application.id));
    return findMember(await ledger.read(), application.memberId ?? '');
  };
  const joined = await approved(5, await applies(6, 'Aspen', 'Noor', 'Tariq', 'Zia'));
  const paying = await approved(3, await applies(4, 'Bramble', 'Ines', 'Jonas'));
  await applies(1, 'Clover', 'Marit', 'Pelle', 'Siri');

  const reading = await ledger.read();
  const { organisation } = reading.config;
  const { data: ending } = await listTerms(reading, { upForRenewalWithin: 60 }, { limit: 30 });
  const bills = new Map<string, Bill>();
  for (const { memberId } of ending) {
    const bill = await billForMember(reading, memberId);
    if (bill) bills.set(bill.reference, bill);
  }
  const row = (days: number, name: string | null, text: string, amount: number): string[] => [
    dayOf(daysAgo(days), organisation.timeZone),
    name?.toUpperCase() ?? '',
    text,
    amountAsText(amount, organisation.currency),
  ];
  const renewals = (days: number, some: Bill[]): string[][] =>
    some.map(({ member, reference, amount }, at) =>
      // One forgets the reference, and one pays last year's fee.
      row(
        days,
        member.name,
        at === 1 ? 'ROWING SUBS' : `SUBS ${reference}`,
        at === 2 ? amount - 1000 : amount,
      ),
    );
  const write = async (name: string, rows: string[][]): Promise<string> => {
    await writeFile(
      join(folder, name),
      csvLines([['Date', 'Name', 'Reference', 'Paid in'], ...rows]),
    );
    return join(folder, name);
  };

  const all = [...bills.values()];
  const recorded = await write('last-statement.csv', [
    row(2, joined.name, inFours(joined.paymentReference), 30_000),
    ...renewals(2, all.slice(0, 5)),
    row(2, 'Card terminal', 'BAR TAKINGS', 18_450),
  ]);
  const file = await readStatement(recorded, { ...organisation, now: reading.now });
  await ledger.write('sample', (change) => storeStatement(change, file, 'last-statement.csv'));
  await matchUnread(ledger);
  return write('new-statement.csv', [
    row(0, paying.name, paying.paymentReference, 30_000),
    ...renewals(0, all.slice(5, 12)),
  ]);
}
