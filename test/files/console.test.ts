// The import's pages, used without a browser.
import { Parser } from 'htmlparser2';
import { signedIn } from '../support/visitor.js';
import { csv, openDesk, sample } from './desk.js';
import { ods, odsRow } from './workbooks.js';

const YEAR = 'annual,2027-12-31';

let desk, owner;
beforeAll(async () => {
  desk = await openDesk();
  await desk.post('staff', { email: 'owner@example.org', role: 'owner' });
  owner = await signedIn(desk, 'staff', 'owner@example.org');
});

const preview = (file: string | Buffer) => desk.take(file, 'dryRun=true');

/** Sends the mapping form as its page fills it in, but for `changes`. */
async function previewAgain({ id }, changes = {}) {
  const form = {};
  let select: string;
  new Parser({
    onopentag(tag, { name, value, type, ...flags }) {
      if (tag === 'select') select = name;
      if (tag === 'option' && 'selected' in flags) form[select] = value ?? '';
      if (type === 'hidden') form[name] = value;
    },
  }).end((await owner.get(`/admin/imports/${id}`)).html);
  const { to } = await owner.post(`/admin/imports/${id}/preview`, { ...form, ...changes });
  return desk.finish(to.split('/').at(-1));
}

test('previewing again keeps both columns of one mark, and notes name their lines', async () => {
  const rows = ['yes,', ',2026-11-01', ','].map(
    (row, at) => `Al,m${at}@example.org,${YEAR},${row}`,
  );
  const report = await previewAgain(
    await preview(csv('Name,Email,Plan,Expires,Archived,Date left', ...rows)),
  );
  expect(report.samples.map(({ terms }) => terms[0].state)).toEqual([
    'cancelled',
    'cancelled',
    'active',
  ]);
  expect((await owner.get(`/admin/imports/${report.id}`)).html).toContain(
    'no access. (2 rows: lines 2, 3)',
  );
});

test.each(['club.xlsx', 'civicrm.csv', 'stripe.csv', 'patreon.csv', 'woo-memberships.csv'])(
  'previewing %s again changes nothing',
  async (name) => {
    const { id, columns, samples, notes, rejected } = await preview(sample(name));
    expect(await previewAgain({ id })).toMatchObject({
      state: 'done',
      columns,
      samples,
      notes,
      rejected,
    });
  },
);

test('of two columns with one header, either can be chosen', async () => {
  const stopped = await preview(
    csv('Email,Email,Plan,Expires', `old@example.org,new@example.org,${YEAR}`),
  );
  expect(stopped.error.code).toBe('column_repeated');
  const second = await previewAgain(stopped, { 'column.0': '', 'column.1': 'email' });
  expect((await previewAgain(second)).samples).toMatchObject([{ email: 'new@example.org' }]);
});

test('in a file with no header, the first member is not used up as one', async () => {
  const stopped = await preview(csv(`al@example.org,${YEAR}`, `bo@example.org,${YEAR}`));
  const { error } = await previewAgain(stopped, {
    'column.0': 'email',
    'column.1': 'plan',
    'column.2': 'end',
  });
  expect(error.message).toMatch(/"al@example.org" is a member.*Add a row of headers/);
});

test('each likely sheet of a workbook gets a preview, from one upload', async () => {
  const list = (email: string) =>
    odsRow('Email', 'Plan', 'Expires') + odsRow(email, ...YEAR.split(','));
  const body = new FormData();
  body.set('_token', await owner.token('/admin'));
  body.set(
    'file',
    new Blob([ods({ U12: list('kit@example.org'), 'U12+': list('ada@example.org') })]),
    'club.ods',
  );
  const cookie = [...owner.cookies].map((pair) => pair.join('=')).join('; ');
  await fetch(`${desk.url}/admin/imports`, { method: 'POST', body, headers: { cookie } });
  const previews = [];
  for (const { id, name } of await desk.list('imports'))
    if (name) previews.push(`${name} ${(await desk.finish(id)).samples[0].email}`);
  expect(previews.sort()).toEqual([
    'club.ods: U12 kit@example.org',
    'club.ods: U12+ ada@example.org',
  ]);
});
