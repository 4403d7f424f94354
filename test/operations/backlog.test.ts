import { readBacklog } from '../../ledger/health/backlog.js';
import { advanceTerm } from '../../ledger/terms/advance-term.js';
import { openOffice } from '../support/office.js';

test('a term is overdue from a minute after its end until its workflow records that', async () => {
  const office = await openOffice();
  const term = await office.buy(await office.member('Ada'));
  const backlogAfter = async (seconds: number) => {
    office.on(new Date(Date.parse(term.endsAt) + seconds * 1000).toISOString());
    return readBacklog(await office.ledger.read());
  };

  expect((await backlogAfter(59)).overdueTerms).toEqual({ count: 0, oldestSeconds: 0 });
  expect(await backlogAfter(90)).toMatchObject({
    overdueTerms: { count: 1, oldestSeconds: 90 },
    overdueMail: { count: 3 },
    inbox: { count: 0 },
    outbox: { count: await office.database.prisma.outbox.count() },
  });
  await office.ledger.write('workflow', (change) => advanceTerm(change, term.id));
  expect((await backlogAfter(91)).overdueTerms.count).toBe(0);
});
