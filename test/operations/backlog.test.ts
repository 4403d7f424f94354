import { readBacklog } from '../../ledger/health/backlog.js';
import { PRIORITY } from '../../ledger/records/outbox.js';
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

test('work in bulk is not late before its deadline, as after a large import', async () => {
  const office = await openOffice();
  const at = (time: string) => new Date(`2027-03-01T${time}Z`);
  const add = (priority: number) =>
    office.database.prisma.outbox.create({
      data: {
        topic: 'term',
        subjectId: 'x',
        priority,
        createdAt: at('09:00'),
        deadline: at('11:00'),
      },
    });
  const outboxAt = async (time: string) => {
    office.on(at(time).toISOString());
    return (await readBacklog(await office.ledger.read())).outbox;
  };
  await office.database.prisma.outbox.deleteMany();

  await add(PRIORITY.bulk);
  expect(await outboxAt('10:00')).toEqual({ count: 1, oldestSeconds: 0 });
  expect(await outboxAt('11:02')).toEqual({ count: 1, oldestSeconds: 120 });
  await add(PRIORITY.normal);
  expect(await outboxAt('10:00')).toEqual({ count: 2, oldestSeconds: 3600 });
});

test('what follows a sale is not late while it may still yield to a burst', async () => {
  const office = await openOffice();
  const now = Date.now();
  const backlogAfter = async (seconds: number) => {
    office.on(new Date(now + seconds * 1000).toISOString());
    return readBacklog(await office.ledger.read());
  };
  await backlogAfter(0);
  await office.buy(await office.member('Ada'));
  await office.database.prisma.outbox.deleteMany({ where: { topic: 'config' } });

  expect(await backlogAfter(110)).toMatchObject({
    outbox: { count: 2, oldestSeconds: 0 },
    overdueMail: { count: 0 },
  });
  expect(await backlogAfter(190)).toMatchObject({
    outbox: { count: 2, oldestSeconds: 70 },
    overdueMail: { count: 1 },
  });
});
