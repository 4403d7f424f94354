import { parse } from 'yaml';
import { openOffice } from '../support/office.js';
import { annual, configWith, plan } from '../support/plans.js';

const student = plan('student');
let office, ada;
beforeEach(async () => {
  office = await openOffice(configWith([annual, student]));
  office.on('2027-01-01');
  ada = await office.member('Ada');
});

test('what is read can be put back, as JSON or YAML, and changes nothing', async () => {
  const json = await office.get('config');
  const { body: yaml } = await office.call('GET', 'config', undefined, {
    accept: 'application/yaml',
  });
  expect(parse(yaml)).toEqual(json);
  for (const document of [json, yaml])
    expect(await office.put('config', document)).toEqual({
      dryRun: false,
      changes: [],
      termsTouched: 0,
    });
});

test('a dry run shows the difference and the running terms that it touches, and saves nothing', async () => {
  await office.buy(ada);
  await office.buy(ada, 'student');
  await office.post('terms', {
    member: await office.member('Ben'),
    plan: 'annual',
    firstDay: '2020-01-01',
  });
  const before = await office.get('config');

  expect(
    await office.put(
      'config?dryRun=true',
      configWith([
        { ...annual, reminders: [] },
        { ...student, price: 1 },
      ]),
    ),
  ).toEqual({
    dryRun: true,
    changes: [
      { path: 'plans.annual.reminders', from: null, to: [] },
      { path: 'plans.student.price', from: 12000, to: 1 },
    ],
    termsTouched: 1,
  });
  expect(await office.get('config')).toEqual(before);
});

test('a changed length, price, grace or zone leaves sold terms alone, even when they are next laid out', async () => {
  const sold = [await office.buy(ada), await office.buy(ada)];
  const config = configWith([
    { ...annual, price: 1, grace: 'P0D', term: { kind: 'rolling', length: 'P1M' } },
  ]);
  await office.put('config', {
    ...config,
    organisation: { ...config.organisation, timeZone: 'America/Los_Angeles' },
  });
  expect(await office.post('payments', { member: ada, plan: 'annual' })).toMatchObject({
    amount: 1,
    term: { startsAt: sold[1].endsAt },
  });
  for (const { id, firstDay, lastDay, cutoffAt } of sold)
    expect(await office.get(`terms/${id}`)).toMatchObject({ firstDay, lastDay, cutoffAt });
});

test('a plan that is left out is archived if it was used, and removed if not', async () => {
  const { id } = await office.buy(ada);
  await office.put('config', configWith([]));
  expect((await office.get('config')).plans).toMatchObject([{ code: 'annual', archived: true }]);
  expect(await office.refusal('POST', 'payments', { member: ada, plan: 'annual' })).toBe(
    '422 plan_archived plan',
  );
  expect((await office.post(`terms/${id}/extend`, { months: 1 })).lastDay).toBe('2028-01-31');
});

test('a chapter that has terms cannot be removed', async () => {
  await office.buy(ada, 'annual', { chapter: 'north' });
  expect(await office.refusal('PUT', 'config', configWith([annual], { chapters: [] }))).toBe(
    '422 chapter_in_use chapters',
  );
});

test('when plans join a track, renewals queue behind what was sold before', async () => {
  const ben = await office.member('Ben');
  await office.buy(ada);
  await office.buy(ben);
  await office.buy(ben, 'student', { paidAt: '2027-06-01' });
  await office.put(
    'config',
    configWith([
      { ...annual, track: 'club' },
      { ...student, track: 'club' },
    ]),
  );

  expect((await office.buy(ada, 'student')).firstDay).toBe('2028-01-01');
  expect((await office.buy(ben, 'annual', { paidAt: '2027-07-01' })).firstDay).toBe('2028-06-01');
  expect(await office.list(`members/${ben}/memberships`)).toHaveLength(1);
});
