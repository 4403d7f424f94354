import { forecast } from '../../ledger/terms/forecast.js';
import { openOffice } from '../support/office.js';
import { annual, configWith, plan } from '../support/plans.js';

const line = ({ at, term, kind, template, recipient }) =>
  [at, term, template, recipient, kind].join(' ');

test("the pages of a forecast hold every term's timeline, overdue messages too", async () => {
  const reminders = [
    { template: 'welcome', anchor: 'start', offset: 'P1M' },
    { template: 'renew-soon', anchor: 'end', offset: '-P1M' },
    { template: 'renew-now', anchor: 'end', offset: '-PT90M' },
  ];
  const short = plan('short', {
    term: { kind: 'rolling', length: 'P3M' },
    grace: 'P3D',
    reminders,
  });
  const config = configWith([annual, short]);
  const office = await openOffice(config);
  const terms = [];
  for (const [index, day] of ['2026-03-01', '2026-04-20', '2026-12-31', '2027-01-31'].entries()) {
    office.on(day);
    const [ada, ben] = [await office.member(`Ada${index}`), await office.member(`Ben${index}`)];
    terms.push(await office.buy(ada), await office.buy(ben, 'short', { payer: ada }));
    if (index === 1) terms.push(await office.buy(ada));
    if (index === 2) {
      const organisation = { ...config.organisation, timeZone: 'Europe/London', sendAt: '01:30' };
      await office.put('config', { ...config, organisation });
    }
  }
  await office.post(`terms/${terms[5].id}/cancel`, { when: 'at-end' });
  // As after an import, whose terms have no mail planned until their workflows start.
  await office.database.prisma.message.deleteMany({ where: { termId: terms[0].id } });
  office.on('2027-03-20');

  const now = office.ledger.now().toISOString();
  const expected = [];
  for (const { id } of terms)
    for (const event of await office.list(`terms/${id}/timeline`))
      if (event.at > now || event.kind === 'message') expected.push(line({ ...event, term: id }));
  expect(expected.filter((each) => each.startsWith(now)).length).toBeGreaterThan(2);
  expect((await office.list('forecast?days=731&limit=3')).map(line)).toEqual(expected.sort());
  expect(await office.refusal('GET', 'forecast?cursor=2027-')).toBe('400 invalid_request cursor');
});

test('a page reads the terms on it, even when all end on one day', async () => {
  const office = await openOffice();
  for (let index = 0; index < 12; index += 1) await office.buy(await office.member(`Ada${index}`));
  office.on('2026-11-30');
  let read = 0;
  const db = office.database.prisma.$extends({
    query: {
      term: {
        findMany: ({ args, query }) => query(args).then((rows) => ((read += rows.length), rows)),
      },
    },
  });
  const reading: any = { ...(await office.ledger.read()), db };

  const { nextCursor } = await forecast(reading, { days: 90 }, { limit: 2 });
  expect(read).toBe(3);
  await forecast(reading, { days: 90 }, { limit: 2, cursor: nextCursor });
  expect(read).toBe(7);
});
