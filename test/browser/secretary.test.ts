// A secretary's year in a club with no Stripe, through the pages alone.
import { addToDay, dayOf } from '../../domain/calendar.js';
import { qrImage } from '../../gateways/qr-image.js';
import { CLUB_ACCOUNT, csv } from '../statements/files.js';
import { launchChromium } from '../support/chromium.js';
import { eventually } from '../support/eventually.js';
import { openLive } from '../support/live.js';
import { startResend } from '../support/resend-fake.js';
import { linkFor } from '../support/visitor.js';
import { check, mailedLink, newVisitor, open, PHONE, submit, text, unfold } from './browsing.js';

const today = dayOf(new Date(), 'Europe/Dublin');
const file = (name: string, content) => ({
  name,
  mimeType: 'text/plain',
  buffer: Buffer.from(content),
});

test("a secretary's year", async () => {
  const [resend, browser] = await Promise.all([startResend(), launchChromium()]);
  const blank = { organisation: { name: 'Our club', timeZone: 'UTC', currency: 'usd' }, plans: [] };
  const live = await openLive(blank, { mailer: resend.mailer(), sendsMail: true });
  const [sue, nia] = [
    await newVisitor(browser, live.url),
    await newVisitor(browser, live.url, PHONE),
  ];
  const click = async (name: string, role = 'link') => {
    await Promise.all([
      sue.waitForEvent('load'),
      sue.getByRole(role, { name, exact: true }).first().click(),
    ]);
    await check(sue);
  };
  const find = (words: string) => submit(sue, 'Find', { 'Find a member or a payment': words });
  const mailed = (subject: RegExp) => resend.delivered.filter((each) => subject.test(each.subject));

  // She sets up.
  await sue.goto(await linkFor(live, { purpose: 'setup' }));
  await submit(sue, 'Continue', { 'Your name': 'Sue', 'Your email': 'sue@example.org' });
  await sue.goto('/admin/first/club');
  await submit(sue, 'Continue', { 'Club name': 'Bay Sailing Club', 'Time zone': 'Europe/Dublin' });
  await submit(sue, 'Use these plans', { Adult: '€180', Life: '1.234,50' });
  await click('Give your bank details');
  await submit(sue, 'Save', { 'Account holder': 'Bay Sailing Club', IBAN: CLUB_ACCOUNT });
  await sue.getByLabel('Logo', { exact: true }).setInputFiles(file('logo.png', qrImage('Bay')));
  await submit(sue, 'Use this logo');
  await submit(sue, 'Use this colour', { Colour: '#ffaa00' });
  await sue.goto('/admin/staff');
  await unfold(sue, 'Add someone');
  await submit(sue, 'Add them', { Email: 'treasurer@example.org' });
  expect(await mailedLink(resend, 'treasurer@example.org', /help to run Bay/)).toBe(
    `${live.url}/admin/sign-in`,
  );
  expect(mailed(/help to run/)[0].html).toMatch(/solid #8[\da-f]5[\da-f]00.*\/assets\/logo\//s);

  // She imports her spreadsheet.
  const rows = Array.from(
    { length: 45 },
    (_, at) => `Sailor No${101 + at},s${101 + at}@example.org,Adult,${addToDay(today, 'P60D')}`,
  );
  await sue.goto('/admin/imports');
  await sue
    .getByLabel('Member file')
    .setInputFiles(file('members.csv', ['Name,Email,Plan,Expires', ...rows].join('\n')));
  await sue.getByRole('button', { name: 'Preview the file' }).click();
  await sue.getByRole('button', { name: 'Import 45 rows' }).click();
  await sue.getByText('What was imported').waitFor();

  // Someone applies, and the bank statement has her money.
  await open(nia, '/join/adult');
  await submit(nia, 'Join and pay by transfer', {
    'Given name': 'Nia',
    'Family name': 'Quay',
    Email: 'nia@example.org',
  });
  await nia.goto(await mailedLink(resend, 'nia@example.org', /Confirm/));
  await submit(nia, 'Confirm');
  await click('Members');
  await click('Awaiting payment');
  await click('Nia Quay');
  const [reference] = /RF\d\d \d{4} \d{4}/.exec(await text(sue));
  await click('Bank statements');
  await sue
    .getByLabel('Statement file')
    .setInputFiles(
      file('bank.csv', csv([{ on: today, amount: '180.00', from: 'N QUAY', text: reference }])),
    );
  await submit(sue, 'Preview the statement');
  await submit(sue, 'Record the statement');

  // A cheque bounces.
  await find('No145');
  await click('Record a payment');
  await submit(sue, 'Continue');
  await submit(sue, 'Record the payment', { Method: 'Cheque', Reference: '004512' });
  await find('004512');
  await sue.locator('a[href^="/admin/payments/"]').last().click();
  await unfold(sue, 'Void');
  await submit(sue, 'Preview the voiding');
  await submit(sue, 'Void the payment');

  // Forty renew at the annual meeting: five clicks beyond the ticks.
  await click('Members');
  await click('Not yet renewed');
  for (const box of (await sue.locator('tbody').getByRole('checkbox').all()).slice(0, 40))
    await box.check();
  await check(sue, { again: true });
  await click('Renew', 'button');
  expect(await text(sue)).toContain('40 members €7,200.00');
  await submit(sue, 'Record the payments', { Method: 'Cash' });
  expect(await text(sue)).toMatch(/^Members 5 members.* 40 members were renewed/);

  await click('Export', 'button');
  expect(await text(sue)).toContain('Export 5 members');

  // One of the rest has died, and she writes to the others.
  await find('No141');
  await unfold(sue, 'Resigned, deceased or removed');
  await submit(sue, 'Preview their leaving', { 'What happened': 'Deceased' });
  await submit(sue, 'Record their leaving');
  await click('Members');
  await click('Not yet renewed');
  await click('Write to them', 'button');
  await submit(sue, 'Count and preview', { Subject: 'Still sailing?' });
  await submit(sue, 'Send to 4 addresses');
  await eventually(() =>
    expect(
      mailed(/Still sailing/)
        .map(({ to }) => to)
        .sort(),
    ).toEqual([142, 143, 144, 145].map((number) => `s${number}@example.org`)),
  );

  // She raises next year's price, and prints the committee's report.
  await sue.goto('/admin/plans/adult');
  await submit(sue, 'Save the plan', {
    'New price (EUR)': '195,-',
    'This day': addToDay(today, 'P200D'),
  });
  expect((await live.get('config')).plans).toMatchObject([
    { prices: [{ price: 19500 }] },
    { price: 123450 },
  ]);
  await click('Report');
  await sue.emulateMedia({ media: 'print' });
  await check(sue, { again: true });
  expect(await text(sue)).toContain('€7,380.00');
  expect(await sue.getByRole('navigation', { name: 'Main' }).count()).toBe(0);
}, 400_000);
