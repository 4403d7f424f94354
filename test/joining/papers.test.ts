import { readQr } from '../support/qr.js';
import { signedIn, Visitor } from '../support/visitor.js';
import { configOf, openBanked, ORGANISATION, pathIn, PLANS } from './club.js';

const textOf = (html: string) =>
  html
    .replace(/<style>.*<\/style>/s, '')
    .replace(/<[^>]+>/g, ' ')
    .replace(/\s+/g, ' ');

test('every payment has a numbered receipt, which the welcome links to', async () => {
  const club = await openBanked(
    configOf(PLANS, { organisation: { ...ORGANISATION, address: '1 Quay Road' } }),
  );
  const firm = await club.person('Oars <b>& Co', {
    email: 'firm@example.org',
    fields: { address: '2 Dock Lane' },
  });
  const payment = await club.post('payments', {
    member: firm.id,
    plan: 'annual',
    method: 'cheque',
    reference: 'No. 17',
  });
  const [welcome] = await club.letters();
  expect(welcome.text).toContain('We received €120.00 on 10 March 2027.');
  const path = pathIn(welcome.text, 'payments');
  const member = await signedIn(club, 'member', firm.email);
  expect((await member.get('/account')).html).toContain(`href="${path}"`);
  const { html } = await member.get(path);
  expect(textOf(html)).toContain(
    `Receipt ${payment.number} Harbour Rowing Club 1 Quay Road To Oars &lt;b>&amp; Co 2 Dock Lane Paid on 10 March 2027 Paid by Cheque Reference No. 17`,
  );
  expect(textOf(html)).toContain('10 March 2027 to 9 March 2028 €120.00 Received €120.00');
  expect(await club.get(`payments/${payment.id}/receipt`)).toBe(html);
  expect((await (await signedIn(club, 'member', await club.member('Eve'))).get(path)).status).toBe(
    403,
  );

  await club.post(`payments/${payment.id}/refund`, { amount: 2000 });
  expect(textOf((await member.get(path)).html)).toContain('Refunded -€20.00 Received €100.00');
  await club.post(`payments/${payment.id}/void`);
  expect(textOf((await member.get(path)).html)).toMatch(/Void\..*Received €0\.00/);
});

test('the thanks for a renewal say what was paid, and link to its receipt', async () => {
  const club = await openBanked();
  const { id } = await club.person('Ada');
  await club.buy(id);
  await club.letters();
  club.on('2028-03-01');
  const payment = await club.post('payments', { member: id, plan: 'annual', amount: 11000 });
  const [thanks] = await club.letters();
  expect(thanks.text).toContain('We received €110.00 on 1 March 2028.');
  expect(pathIn(thanks.text, 'payments')).toContain(payment.id);
});

test("a child's unsent copies are in the API, and on no page of the console", async () => {
  const club = await openBanked();
  const parent = await club.person('Ada');
  const child = await club.person('Kit', { contact: parent.id });
  const term = await club.buy(child.id, 'junior');
  await club.post('staff', { email: 'sue@example.org', role: 'owner' });
  const sue = await signedIn(club, 'staff', 'sue@example.org');
  const idsFor = async ({ id }) =>
    (
      await club.database.prisma.message.findMany({ where: { recipientId: id, planned: true } })
    ).map((each) => each.id);
  const [unsent, addressed] = [await idsFor(child), await idsFor(parent)];
  expect((await club.get(`messages/${unsent[0]}`)).id).toBe(unsent[0]);
  for (const path of ['mailbox?state=any', `members/${child.id}`, `terms/${term.id}`]) {
    const { html } = await sue.get(`/admin/${path}`);
    expect(html).toContain(addressed[0]);
    expect(unsent.filter((id) => html.includes(id))).toEqual([]);
  }
});

test('a reminder carries the transfer, with a code that a scanner reads and a request to print', async () => {
  const club = await openBanked(
    configOf(PLANS, {
      organisation: { ...ORGANISATION, bank: { ...ORGANISATION.bank, name: 'Ruderverein Köln' } },
    }),
  );
  const term = await club.buy(
    (await club.person('Ada', { fields: { address: '2 Dock Lane' } })).id,
  );
  club.on('2028-03-02');
  const { text, html } = await club.reminder(term, 'renew-now');
  expect(text).toContain(
    'Amount: €120.00\nTo: Ruderverein Köln\nIBAN: DE02 1203 0000 0000 2020 51\nReference: RF74 0000 0001',
  );
  const image = await fetch(/<img src="([^"]+)"/.exec(html)[1].replaceAll('&#38;', '&'));
  expect((await readQr(Buffer.from(await image.arrayBuffer()))).split('\n')).toEqual([
    ...[
      'BCD',
      '002',
      '1',
      'SCT',
      '',
      'Ruderverein Köln',
      'DE02120300000000202051',
      'EUR120.00',
      '',
      'RF7400000001',
    ],
  ]);

  const visitor = new Visitor(club.url);
  const request = textOf((await visitor.get(`${pathIn(text, 'renew')}/request`)).html);
  expect(request).toMatch(
    /Request for payment.*10 March 2028 to 9 March 2029 €120.00.*RF74 0000 0001/,
  );
  // A letter can be forwarded.
  expect(request).not.toContain('Dock Lane');
  expect((await visitor.get('/join/transfer/qr.png?reference=RF7500000001&amount=1')).status).toBe(
    400,
  );

  const bank = { name: 'Club', sortCode: '20-00-00', account: '00123456' };
  await club.put(
    'config',
    configOf(PLANS, { organisation: { ...ORGANISATION, currency: 'gbp', bank } }),
  );
  expect((await visitor.get(pathIn(text, 'renew'))).html).toMatch(
    /^(?![^]*<img)[^]*£120.00[^]*20-00-00[^]*00123456/,
  );
});
