import { configOf, openBanked, PLANS } from '../joining/club.js';
import { signedIn } from '../support/visitor.js';
import { camt, csv, ofx } from './files.js';

/** Members whose year ends on 31 March, so that a renewal is due. */
async function openClub(...names: string[]) {
  const club = await openBanked();
  const members = [];
  for (const name of names) members.push(await joins(club, name));
  return [club, ...members];
}

async function joins(club, name: string, code = 'annual', more = {}) {
  const member = await club.person(name, more);
  await club.buy(member.id, code, { paidAt: '2026-04-01' });
  return member;
}

const from = (member, amount = '120.00', more = {}) => ({
  on: '2027-03-08',
  amount,
  from: member.name,
  text: `Subs ${member.paymentReference}`,
  ...more,
});
const everything = async (club) =>
  (
    await club.database.pool.query(
      `SELECT ${['payment', 'term', 'audit_entry', 'outbox', 'message', 'statement', 'statement_line'].map((table) => `(SELECT string_agg(t::text, '' ORDER BY t::text) FROM ${table} t) AS ${table}`)}`,
    )
  ).rows;

test('a sure line renews on its booking day; the preview and the same file again change nothing', async () => {
  const [club, ada, ben] = await openClub('Ada Lovelace', 'Ben Cole');
  const lines = [
    from(ada),
    from(ben, '120.00', {
      text: `BEITRAG${ben.paymentReference.toLowerCase().replace(/.../g, '$& ')}DANKE`,
    }),
    { on: '2027-03-09', amount: '55.50', text: 'Bar takings' },
    { on: '2027-03-09', amount: '-900.00', text: 'Boathouse rent' },
  ];
  const before = await everything(club);
  const summary = { received: 29550, lines: 3, matched: 2, unmatched: 1, known: 0 };
  expect(await club.upload(lines, camt, '?dryRun=true')).toMatchObject({ ...summary, id: null });
  expect(await everything(club)).toEqual(before);

  const { status, body: statement } = await club.call('POST', 'statements', camt(lines));
  expect([status, statement]).toMatchObject([201, summary]);
  const [line] = await club.list(`statement-lines?statement=${statement.id}&state=matched`);
  expect(await club.get(`payments/${line.payment}`)).toMatchObject({
    ...{ member: ada.id, amount: 12000, method: 'transfer', paidAt: '2027-03-07T23:00:00.000Z' },
    term: { firstDay: '2027-04-01', lastDay: '2028-03-31' },
  });
  const after = await everything(club);
  expect(JSON.stringify(after)).not.toContain('rent');
  expect(await club.upload(lines)).toEqual(statement);
  expect(await everything(club)).toEqual(after);
});

test('a line counts once in statements that overlap, whatever their formats, and two equal lines are two', async () => {
  const [club, ada] = await openClub('Ada Lovelace');
  const gift = { on: '2027-03-08', amount: '10.00', from: 'A Friend', text: 'Gift' };
  await club.upload([from(ada), gift], csv);
  const next = await club.upload([from(ada), gift, gift, from(ada)], csv);
  expect(next).toMatchObject({ lines: 4, known: 2, received: 26000 });
  const expected = [
    'matched',
    'unmatched no-reference',
    'unmatched no-reference',
    'suggested nothing-due',
  ];
  expect(await club.lines()).toEqual(expected);

  const withIds = [from(ada), from(ada), gift, gift].map((line, id) => ({
    ...line,
    text: `SEPA ${line.text}`,
    id: `b${id}`,
  }));
  await Promise.all([
    club.upload(withIds, camt),
    club.upload(withIds, ofx),
    club.upload(withIds, camt),
  ]);
  expect(await club.lines()).toEqual(expected);
  expect(await club.list(`payments?member=${ada.id}`)).toHaveLength(2);
});

test('anything else waits, with its reason and its likeliest members', async () => {
  const [club, ada, ben, cy, di, ed, jo] = await openClub(
    'Ada Lovelace',
    'Ben Cole',
    'Cy Twombly',
    'Di Vale',
    'Ed Reed',
    'Jörg Müller',
  );
  await club.buy(cy.id, 'annual', { paidAt: '2027-03-09' });
  await club.post(`members/${di.id}/leave`, { reason: 'deceased' });
  const on = '2027-03-08';
  await club.upload([
    from(ada, '100.00'),
    from(ada, '120.00', { currency: 'usd' }),
    from(ada, '120.00', { text: `${ada.paymentReference} ${ben.paymentReference}` }),
    from(ada, '120.00', { reversal: true }),
    from(cy),
    from(di),
    { on, amount: '120.00', text: 'FPS MR B COLE SUBS' },
    { on, amount: '120.00', from: 'MUELLER, JOERG' },
    { on, amount: '120.00', text: `RF00${ed.paymentReference.slice(4)}` },
    { on, amount: '120.00', text: 'RF7900009999' },
    { on, amount: '120.00', text: 'RF18539007547034' },
    from(ada, '120.00', { on: '2027-08-03' }),
  ]);
  const lines = await club.list('statement-lines');
  expect(
    lines.map(({ code, suggestions }) => [
      code,
      ...suggestions.map(({ member, clue }) => `${member} ${clue}`),
    ]),
  ).toEqual([
    ['other-amount', `${ada.id} reference`],
    ['other-currency', `${ada.id} reference`],
    ['several-references', ...[ben, ada].map(({ id }) => `${id} reference`)],
    ['returned', `${ada.id} reference`],
    ['entered-by-hand', `${cy.id} reference`],
    ['member-left', `${di.id} reference`],
    ['no-reference', `${ben.id} initial`],
    ['no-reference', `${jo.id} name`],
    ['no-reference', `${ed.id} number`],
    ['unknown-reference'],
    ['no-reference'],
    ['in-future', `${ada.id} reference`],
  ]);
  expect(await club.list('payments')).toHaveLength(7);

  const [short, dollars, , , byHand] = lines;
  const [, entered] = await club.list(`payments?member=${cy.id}`);
  expect(
    await club.refusal('POST', `statement-lines/${short.id}/match`, { payments: [entered.id] }),
  ).toBe('422 not_this_line payments');
  expect(
    (await club.post(`statement-lines/${byHand.id}/match`, { payments: [entered.id] })).payment,
  ).toBe(entered.id);
  await club.post(`statement-lines/${byHand.id}/unmatch`);
  expect((await club.get(`payments/${entered.id}`)).status).toBe('paid');

  const paymentOf = async ({ id }, match) =>
    club.get(`payments/${(await club.post(`statement-lines/${id}/match`, match)).payment}`);
  expect(await paymentOf(short, { member: ada.email })).toMatchObject({
    amount: 10000,
    plan: 'annual',
  });
  expect(await paymentOf(dollars, { member: ben.email, plan: 'junior' })).toMatchObject({
    currency: 'usd',
    plan: 'junior',
  });
  expect(await club.refusal('POST', `statement-lines/${short.id}/match`, { member: ben.id })).toBe(
    '409 line_matched',
  );
  expect(await club.refusal('POST', `statement-lines/${short.id}/ignore`)).toBe('409 line_matched');
  expect(
    await club.refusal('POST', `statement-lines/${lines[9].id}/match`, {
      member: await club.member('New'),
    }),
  ).toBe('422 plan_required plan');
});

test('a household pays together with any of its references, and a part that could be either child waits', async () => {
  const [club, pat, lee] = await openClub('Pat Cole', 'Lee Vale');
  const children = [];
  for (const [name, { id }] of [
    ['Sam', pat],
    ['Mia', pat],
    ['Jo', lee],
    ['Al', lee],
  ])
    children.push(await joins(club, name, 'junior', { contact: id }));
  await club.upload([
    from(children[0], '200.00'),
    from(lee, '40.00'),
    from(lee, '160.00'),
    from(children[2], '40.00'),
    from(lee, '160.00', { on: '2027-03-09' }),
  ]);
  const lines = await club.list('statement-lines');
  expect(lines.map(({ state, payments }) => `${state} ${payments.length}`)).toEqual([
    'matched 3',
    'suggested 0',
    'suggested 0',
    'matched 1',
    'matched 2',
  ]);
  expect(await club.list('terms?state=pending')).toHaveLength(6);
});

test('a standing order goes on working through a new number, a merge and a new price', async () => {
  const club = await openBanked();
  const ada = await club.person('Ada');
  await club.buy(ada.id, 'monthly', { paidAt: '2026-12-01' });
  await club.patch(`members/${ada.id}`, { number: 500 });
  const heir = await club.person('Ben', { number: ada.number });
  const big = await club.person('Cy', { number: 999_999_998 });
  expect([heir, big].map(({ paymentReference }) => paymentReference.slice(4))).toEqual([
    'A01000000001',
    'A00999999998',
  ]);
  const twin = await club.post('members', { name: 'Ada' });
  await club.post(`members/${twin.id}/merge`, { duplicate: ada.id });
  await club.put(
    'config',
    configOf(PLANS.map((each) => ({ ...each, prices: [{ from: '2027-03-01', price: 1100 }] }))),
  );

  const months = ['2027-03-01', '2027-02-01', '2027-01-01'].map((on) => from(ada, '10.00', { on }));
  expect((await club.upload(months, camt, '?dryRun=true')).matched).toBe(2);
  await club.upload(months);
  expect(await club.lines()).toEqual(['matched', 'matched', 'suggested other-amount']);
  expect((await club.terms(twin.id)).at(-1)).toMatch(/^2027-02-01 to 2027-02-28/);
  for (const [member, found] of [
    [ada, twin],
    [heir, heir],
    [big, big],
  ])
    expect(
      (await club.list(`members?search=${member.paymentReference.toLowerCase()}`)).map(
        ({ id }) => id,
      ),
    ).toEqual([found.id]);
});

test('a confirmed payer is remembered as a suggestion, and forgotten when the match is undone', async () => {
  const [club, ada] = await openClub('Ada Lovelace');
  const uncle = (on: string) => [
    {
      on,
      amount: '120.00',
      from: 'Uncle George',
      iban: 'DE89370400440532013000',
      text: 'for the girl',
    },
  ];
  await club.upload(uncle('2027-03-01'));
  const [line] = await club.list('statement-lines');
  const { payment } = await club.post(`statement-lines/${line.id}/match`, { member: ada.id });
  await club.upload(uncle('2027-03-02'));
  expect((await club.list('statement-lines'))[1]).toMatchObject({
    state: 'suggested',
    suggestions: [{ member: ada.id, clue: 'payer' }],
  });

  await club.post(`statement-lines/${line.id}/unmatch`);
  expect(await club.terms(ada.id)).toEqual(['2026-04-01 to 2027-03-31 active']);
  expect(await club.refusal('POST', `payments/${payment}/restore`)).toBe('409 line_unmatched');
  await club.upload([...uncle('2027-03-01'), ...uncle('2027-03-03')]);
  expect(await club.lines()).toEqual([
    'unmatched undone',
    'suggested no-reference',
    'unmatched no-reference',
  ]);
});

test('a reversal flags the payment once, and a line that is already taken back buys nothing', async () => {
  const [club, ada, ben, cy] = await openClub('Ada Lovelace', 'Ben Cole', 'Cy Twombly');
  // In turn, since one file's households are matched side by side and numbered as they finish.
  for (const member of [ada, cy]) await club.upload([from(member)]);
  const back = (member, more = {}) =>
    from(member, '-120.00', { on: '2027-03-09', reversal: true, ...more });
  const later = [
    back(ada),
    from(ben),
    back(ben),
    back(cy, { text: 'Return' }),
    back({ name: 'X' }, { amount: '-7.00', text: '' }),
  ];
  expect((await club.upload(later)).notes).toEqual([
    expect.stringContaining('took back €7.00 on 9 March 2027'),
  ]);
  expect(await club.lines()).toEqual(['matched', 'matched', 'suggested taken-back']);
  const items = await club.list('attention');
  expect(items.map(({ code, member }) => [code, member])).toEqual([
    ['taken_back', ada.id],
    ['taken_back', cy.id],
  ]);

  for (const { id } of items) await club.post(`attention/${id}/dismiss`);
  await club.upload(later);
  await club.upload([back(ada)], ofx);
  expect(await club.list('attention')).toEqual([]);
});

test('a reversal is remembered until the statement with its line comes', async () => {
  const [club, ada, ben] = await openClub('Ada Lovelace', 'Ben Cole');
  const on = '2027-03-09';
  await club.upload([from(ada, '-120.00', { on })], ofx);
  await club.upload([from(ben, '-120.00', { on, reversal: true, text: 'Return' })]);
  expect(JSON.stringify(await everything(club).then(([all]) => all.statement))).not.toMatch(/Cole/);
  await club.upload([from(ada), from(ben)]);
  await club.upload([from(ada, '120.00', { on })]);
  expect(await club.lines()).toEqual(['suggested taken-back', 'suggested taken-back', 'matched']);
});

test('a line follows its payment when that is voided, restored, moved or refunded', async () => {
  const [club, ada, ben] = await openClub('Ada Lovelace', 'Ben Cole');
  await club.upload([from(ada)]);
  const [{ id, payment }] = await club.list('statement-lines');
  await club.post(`payments/${payment}/void`);
  expect(await club.lines()).toEqual(['suggested voided']);
  await club.post(`payments/${payment}/restore`);
  await club.patch(`payments/${payment}`, { member: ben.id });
  expect(await club.list('statement-lines')).toMatchObject([{ state: 'matched', member: ben.id }]);
  expect((await club.get(`members/${ada.id}/export`)).statementLines).toEqual([]);

  await club.post(`payments/${payment}/void`);
  const { payments } = await club.post(`statement-lines/${id}/match`, { member: ada.id });
  expect(payments).toHaveLength(1);
  expect(await club.refusal('POST', `payments/${payment}/restore`)).toBe('409 line_unmatched');
  await club.post(`payments/${payments[0]}/refund`);
  expect(await club.refusal('POST', `statement-lines/${id}/unmatch`)).toBe('409 payment_refunded');
});

test('one click records what the amount is nearest to, for a whole household if need be', async () => {
  const [club, pat, ada] = await openClub('Pat Cole', 'Ada Lovelace');
  await joins(club, 'Sam', 'junior', { contact: pat.id });
  const fields = { boat: 'Swift' };
  const racing = await club.post('applications', { member: ada.id, plan: 'racing', fields });
  await club.post(`applications/${racing.id}/approve`);
  await club.upload([from(pat, '150.00'), from(ada)]);
  for (const { id, suggestions } of await club.list('statement-lines'))
    await club.post(`statement-lines/${id}/match`, { member: suggestions[0].member });
  expect((await club.list('payments')).slice(3).map(({ plan, amount }) => [plan, amount])).toEqual([
    ['annual', 11000],
    ['junior', 4000],
    ['annual', 12000],
  ]);
});

test("approval matches a parent's line for their child, and last year's line completes no application", async () => {
  const club = await openBanked();
  const pat = await club.person('Pat');
  const sam = await club.person('Sam', { contact: pat.id, fields: { boat: 'Swift' } });
  const { id } = await club.post('applications', { member: sam.id, plan: 'racing' });
  await club.upload([from(pat, '240.00', { on: '2026-03-08' }), from(pat, '240.00')]);
  await club.post(`applications/${id}/approve`);
  expect(await club.lines()).toEqual(['suggested nothing-due', 'matched']);
  expect(await club.hasAccess(sam.id)).toBe(true);
});

test('the console records no line twice for a member whom staff choose, and warns of an early renewal', async () => {
  const [club, ada, ben] = await openClub('Ada Lovelace', 'Ben Cole');
  await club.buy(ada.id, 'annual', { paidAt: '2027-03-05', method: 'cheque' });
  const { paymentReference: text } = await club.apply('Cy', 'family');
  const on = '2027-03-09';
  await club.upload([
    { on, amount: '120.00', text: 'Cheque paid in' },
    { on, amount: '300.00', text },
    from(ben),
    from(ben, '120.00', { on, text: 'Subs' }),
  ]);
  await club.post('staff', { email: 'treasurer@example.org', role: 'staff' });
  const treasurer = await signedIn(club, 'staff', 'treasurer@example.org');
  const [{ id }] = await club.list('statement-lines?state=unmatched');
  const choose = (more = {}) =>
    treasurer.post(`/admin/statement-lines/${id}/match`, { member: ada.email, ...more });
  const { html } = await treasurer.get((await choose()).to);
  expect(html).toMatch(/It is that payment[^]*Decide on the application[^]*a further term/);
  expect(await club.terms(ada.id)).toHaveLength(2);
  await choose({ seen: /name="seen" value="([^"]+)"/.exec(html)[1] });
  expect(await club.terms(ada.id)).toHaveLength(3);
});

test('erasing a member reaches their lines, and the same file does not bring the words back', async () => {
  const [club, ada, ben] = await openClub('Ada Lovelace', 'Ben Cole');
  const on = '2027-03-08';
  const lines = [
    from(ada, '120.00', { from: 'The Countess', iban: 'DE89370400440532013000' }),
    from(ben, '120.00', { from: 'Ada Lovelace' }),
    { on, amount: '5.00', from: 'The Countess', iban: 'DE89370400440532013000' },
    { on, amount: '6.00', text: 'MRS A LOVELACE' },
    { on, amount: '7.00', text: 'Ben Cole, oars' },
  ];
  await club.upload(lines);
  expect((await club.get(`members/${ada.id}/export`)).statementLines).toMatchObject([
    { payer: 'The Countess' },
  ]);
  await club.post(`members/${ada.id}/erase`);
  await club.upload([...lines, { on, amount: '8.00' }]);
  const left = await club.list('statement-lines');
  expect(left.map(({ amount, payer, text }) => [amount, payer, text])).toEqual([
    ...[12000, 12000, 500, 600].map((amount) => [amount, null, null]),
    [700, null, 'Ben Cole, oars'],
    [800, null, ''],
  ]);
  expect(JSON.stringify(left.map(({ suggestions }) => suggestions))).not.toContain(ada.id);
});

test('a file that cannot be read says why, and the console asks how its dates read', async () => {
  const [club, ada] = await openClub('Ada Lovelace');
  const file = `Date,Description,Amount\n03/02/2027,<script>${ada.paymentReference},120.00\n`;
  expect(await club.refusal('POST', 'statements', file)).toBe('422 date_order_ambiguous');
  expect(await club.refusal('POST', 'statements', '%PDF-1.7')).toMatch(/^400 /);
  expect(await club.refusal('POST', 'statements?columns=when=Day', file)).toBe(
    '400 invalid_request columns',
  );
  expect(
    (
      await club.post(
        'statements?dryRun=true&columns=date=Wann;in=Rein;text=Was',
        'Wann;Rein;Was\n2027-03-01;1,50;x\n',
      )
    ).received,
  ).toBe(150);
  expect(await club.refusal('POST', 'statements', Buffer.alloc(65 * 2 ** 20, 32))).toBe(
    '413 file_too_large',
  );

  await club.post('staff', { email: 'treasurer@example.org', role: 'staff' });
  const treasurer = await signedIn(club, 'staff', 'treasurer@example.org');
  const asked = await treasurer.upload('/admin/statements', 'march.csv', file);
  const [dayFirst] = asked.html.match(/\/admin\/statements\/previews\/[\w-]+/g);
  expect((await treasurer.get(dayFirst)).html).toMatch(/3 Feb 2027[^]*&lt;script>[^]*1 Apr 2027/);
  expect(await club.lines()).toEqual([]);
  expect((await treasurer.get((await treasurer.post(dayFirst)).to)).html).toContain(
    'Ada Lovelace: Annual',
  );
  expect((await treasurer.post(dayFirst)).status).toBe(404);
  expect(await club.lines()).toEqual(['matched']);
});
