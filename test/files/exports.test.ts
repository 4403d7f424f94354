import { parse } from 'csv-parse/sync';
import { ADMIN_KEY } from '../support/api.js';
import { plan } from '../support/plans.js';
import { CONFIG, manyRows, openDesk, refusalsOf } from './desk.js';

const dayPass = plan('pass', { term: { kind: 'rolling', length: 'PT2H' }, grace: 'P0D' });
const config = { ...CONFIG, plans: [...CONFIG.plans, dayPass] };
const rowsOf = (file: string): any[] => parse(file, { columns: true });

async function busyClub() {
  const desk = await openDesk(config);
  const ada = await desk.member('Ada');
  await desk.buy(ada, 'annual', { reference: '=1+1', chapter: 'north' });
  await desk.buy(ada, 'student', { chapter: 'north' });
  await desk.buy(ada, 'pass');
  const bo = (
    await desk.post('members', { email: 'bo@example.org', name: '=HYPERLINK("x";"Zoë")' })
  ).id;
  await desk.post(`terms/${(await desk.buy(bo)).id}/cancel`);
  const edits = { notes: '-5 owed\n\'@home, "soon" ', cutoffAt: '2028-06-01T03:00:00Z' };
  await desk.patch(`terms/${(await desk.buy(bo)).id}`, edits);
  await desk.post(`terms/${(await desk.buy(await desk.member('Cy'))).id}/cancel`, {
    when: 'at-end',
  });
  for (const name of ['Kit', 'Kit'])
    await desk.buy((await desk.post('members', { name })).id, 'life');
  await desk.post('members', { name: '+Boats', kind: 'organisation', email: 'boats@example.org' });
  await desk.patch(`members/${ada}`, { mailStop: 'opted-out' });
  return desk;
}

const facts = (desk) =>
  desk.sql(`
    SELECT m.id, email, name, kind, mail_stop, t.id AS term, plan_code, chapter_code, source, t.notes, quantity,
           paid_at, starts_at, ends_at, cutoff_at, cancellation, cancelled_at, handover_at, access_ends_at
    FROM member m LEFT JOIN term t ON member_id = m.id ORDER BY m.id, t.id`);

test('an export imports again to the same members and terms, there and elsewhere', async () => {
  const [desk, elsewhere] = [await busyClub(), await openDesk(config)];
  const file = await desk.get('exports/members.csv');
  expect(await elsewhere.take(file)).toMatchObject({ layout: 'Tenure', imported: 9, rejected: [] });
  expect(await facts(elsewhere)).toEqual(await facts(desk));

  const before = await desk.books();
  for (const again of [file, await desk.get('exports/terms.csv')])
    expect(await desk.take(again)).toMatchObject({ imported: 0, rejected: [] });
  expect(await desk.books()).toEqual(before);
});

test('exports open in Excel with no cell as a formula', async () => {
  const desk = await busyClub();
  for (const name of ['members', 'terms', 'payments']) {
    const headers = { authorization: `Bearer ${ADMIN_KEY}` };
    const response = await fetch(`${desk.url}/api/v1/exports/${name}.csv`, { headers });
    const bytes = Buffer.from(await response.arrayBuffer());
    const cells = parse(bytes, { bom: true, record_delimiter: '\r\n' }).flat();
    expect(response.headers.get('content-type')).toBe('text/csv; charset=utf-8');
    expect(bytes.toString('hex', 0, 3)).toBe('efbbbf');
    expect(cells).toContain(`'=HYPERLINK("x";"Zoë")`);
    expect(cells.filter((cell) => /^[=+\-@]/.test(cell))).toEqual([]);
  }
  const payments = await desk.get('exports/payments.csv?member=ada@example.org');
  expect(rowsOf(payments)).toMatchObject([
    {
      'Paid on': '2027-02-01',
      Amount: '120.00',
      Currency: 'USD',
      Reference: "'=1+1",
      'Last day': '2028-01-31',
    },
    { Plan: 'student' },
    { Plan: 'pass' },
  ]);
  expect((await desk.take(payments)).error.code).toBe('payments_not_imported');
});

test('exports take the filters of terms, and run over many pages', async () => {
  const desk = await busyClub();
  await desk.take(manyRows(1200));
  const emails = async (path: string) =>
    rowsOf(await desk.get(`exports/${path}`)).map(({ Email }) => Email);
  expect(await emails('members.csv?state=cancelled')).toEqual(['bo@example.org']);
  expect(await emails('terms.csv?chapter=north&plan=student')).toEqual(['ada@example.org']);
  expect(await emails('members.csv?member=boats@example.org')).toEqual(['boats@example.org']);
  expect(new Set(await emails('members.csv?source=legacy')).size).toBe(1200);
  expect(await emails('terms.csv')).toHaveLength(1208);
  expect(await desk.refusal('GET', 'exports/payments.csv?member=no@example.org')).toBe(
    '404 member_not_found',
  );
});

test('an export that was edited extends terms, but never hands one member to another', async () => {
  const desk = await openDesk();
  await desk.buy(await desk.member('Ada'));
  const file = await desk.get('exports/members.csv');
  await desk.take(file.replace('2028-01-31', '30/06/2028'));
  expect(refusalsOf(await desk.take(file.replace('ada@', 'bo@')))).toEqual([
    expect.stringContaining('has another email'),
  ]);
  expect(await desk.roster()).toEqual([
    'ada@example.org Ada: annual 2027-02-01 to 2028-06-30 active',
  ]);
});

test('staff of one chapter export only that chapter, and cannot import', async () => {
  const desk = await busyClub();
  await desk.post('staff', { email: 'north@example.org', role: 'staff', chapters: ['north'] });
  const north = desk.as((await desk.post('staff/north@example.org/tokens')).token);
  const plans = async (name: string) =>
    rowsOf(await north.get(`exports/${name}.csv`)).map(({ Email, Plan }) => `${Email} ${Plan}`);
  const theirs = ['ada@example.org annual', 'ada@example.org student'];
  expect(await plans('terms')).toEqual(theirs);
  expect(await plans('payments')).toEqual(theirs);
  expect(await plans('members')).toEqual([...theirs, 'boats@example.org ']);
  expect(await north.refusal('POST', 'imports', manyRows(1))).toBe('403 outside_chapters');
});
