import { addToDay, dayOf } from '../../domain/calendar.js';
import { openClub } from '../support/club.js';
import { Visitor } from '../support/visitor.js';
import { configOf, ORGANISATION, pathIn, withBank } from './club.js';

async function open() {
  const club = withBank(await openClub(configOf()));
  await club.on('2055-03-01');
  await club.post('staff', { email: 'secretary@example.org', role: 'staff' });
  const day = (at: string) => dayOf(new Date(at), ORGANISATION.timeZone);
  return Object.assign(club, {
    /** A few days at a time, since the outbox is passed on only at each stop. */
    async until(last: string) {
      const soon = () => addToDay(day(club.ledger.now().toISOString()), 'P6D');
      while (soon() < last) await club.on(soon());
      await club.on(last);
    },
    /** What became of an application, and every letter about it. */
    async story({ id }) {
      const { member } = await club.get(`applications/${id}`);
      const entries = (await club.list(`audit?member=${member}`)).filter(({ action }) =>
        action.startsWith('application.'),
      );
      const letters = await club.database.prisma.message.findMany({
        where: { OR: [{ applicationId: id }, { recipientId: member }], state: 'captured' },
        orderBy: { number: 'asc' },
      });
      return [
        ...entries.map(({ at, action }) => `${day(at)} [${action.split('.')[1]}]`),
        ...letters.map(
          ({ dueAt, template, recipientId }) =>
            `${day(dueAt)} ${template}${recipientId ? '' : ' to staff'}`,
        ),
      ].sort((a, b) => a.slice(0, 10).localeCompare(b.slice(0, 10)));
    },
  });
}

test('an application waits for its link, for approval and for payment, and reminds on the way', async () => {
  const club = await open();
  const pat = new Visitor(club.url);
  await pat.post('/join/family', { givenName: 'Pat', email: 'pat@example.org' });
  const [application] = await club.list('applications');
  await club.until('2055-03-06');
  const [link] = await club.list('messages?template=confirm-application');
  await pat.post(pathIn(link.text, 'confirm'));
  await club.until('2055-04-01');
  const { paymentReference } = await club.post(`applications/${application.id}/approve`);
  await club.until('2055-04-12');
  await club.upload([{ on: '2055-04-10', amount: '300.00', text: paymentReference }]);
  await club.on('2055-12-31');

  expect(await club.story(application)).toEqual([
    '2055-03-01 confirm-application',
    '2055-03-06 [received]',
    '2055-03-06 application-received',
    '2055-03-06 application-new to staff',
    '2055-03-13 application-waiting to staff',
    '2055-04-01 [approved]',
    '2055-04-01 application-approved',
    '2055-04-08 application-reminder',
    '2055-04-12 [joined]',
    '2055-04-12 welcome',
  ]);
  expect(await club.terms('pat@example.org')).toEqual(['2055-04-10 to 2056-04-09 active']);
  const workflow = club.server.client.workflow.getHandle(application.workflowId);
  expect(await club.workflowStatus(application)).toBe('COMPLETED');
  const payloads = JSON.stringify(await workflow.fetchHistory()).match(/"data":"[^"]+"/g);
  expect(payloads.map((each) => atob(each.slice(8, -1))).join()).not.toMatch(/Pat|example\.org/);
});

test('one lapses unpaid, one is erased unconfirmed, one is declined and one withdrawn', async () => {
  const club = await open();
  await new Visitor(club.url).post('/join/annual', { givenName: 'Eve', email: 'eve@example.org' });
  const [unpaid, declined, withdrawn] = [
    await club.apply('Ada', 'annual'),
    await club.apply('Ben', 'family'),
    await club.apply('Cy', 'annual'),
  ];
  await club.until('2055-03-07');
  expect(await club.list('applications?state=unconfirmed')).toHaveLength(1);
  await club.post(`applications/${declined.id}/decline`);
  await club.post(`applications/${withdrawn.id}/withdraw`);
  await club.until('2055-03-09');
  expect(await club.list('applications?state=unconfirmed')).toEqual([]);
  expect(
    JSON.stringify([await club.list('messages'), await club.database.prisma.signInLink.findMany()]),
  ).not.toContain('eve@');
  await club.until('2055-04-05');

  const received = (letter: string) => [
    '2055-03-01 [received]',
    `2055-03-01 ${letter}`,
    '2055-03-01 application-new to staff',
  ];
  const lapsed = [
    ...received('application-to-pay'),
    '2055-03-08 application-reminder',
    '2055-03-22 application-reminder',
    '2055-03-31 [lapsed]',
    '2055-03-31 application-lapsed',
  ];
  expect(await club.story(unpaid)).toEqual(lapsed);
  expect(await club.story(declined)).toEqual([
    ...received('application-received'),
    '2055-03-07 [declined]',
    '2055-03-07 application-declined',
  ]);
  expect(await club.story(withdrawn)).toEqual([
    ...received('application-to-pay'),
    '2055-03-07 [withdrawn]',
  ]);
  for (const each of [unpaid, declined, withdrawn])
    expect(await club.workflowStatus(each)).toBe('COMPLETED');

  // The month's statement shows that she did pay in time, and the refusal was a slip.
  await club.upload([{ on: '2055-03-25', amount: '120.00', text: unpaid.paymentReference }]);
  await club.post(`applications/${declined.id}/approve`);
  await club.until('2055-04-13');
  expect(await club.story(unpaid)).toEqual([
    ...lapsed,
    '2055-04-05 [joined]',
    '2055-04-05 welcome',
  ]);
  expect((await club.story(declined)).slice(-3)).toEqual([
    '2055-04-05 [approved]',
    '2055-04-05 application-approved',
    '2055-04-12 application-reminder',
  ]);
});
