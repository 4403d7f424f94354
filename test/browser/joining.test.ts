import { addToDay, dayOf } from '../../domain/calendar.js';
import { configOf, ORGANISATION } from '../joining/club.js';
import { CLUB_ACCOUNT, csv } from '../statements/files.js';
import { launchChromium } from '../support/chromium.js';
import { openLive } from '../support/live.js';
import { readQr } from '../support/qr.js';
import { startResend } from '../support/resend-fake.js';
import { linkFor } from '../support/visitor.js';
import { check, mailedLink, newVisitor, open, PHONE, submit, text } from './browsing.js';

// A club with no Stripe key, in real Chromium on the real servers.
test('a family applies on a phone, is approved, and is joined by a statement', async () => {
  const [resend, browser] = await Promise.all([startResend(), launchChromium()]);
  const live = await openLive(configOf(), { mailer: resend.mailer(), sendsMail: true });
  await live.post('staff', { email: 'owner@example.org', role: 'owner' });
  const [pat, staff] = [
    await newVisitor(browser, live.url, PHONE),
    await newVisitor(browser, live.url),
  ];
  await open(pat, '/join');
  await pat.getByRole('link', { name: 'Choose Family' }).click();
  await submit(pat, 'Add a family member', {
    'Given name': 'Pat',
    'Family name': 'Cole',
    Email: 'pat@example.org',
    'Family member 1 > Given name': 'Sam',
  });
  await check(pat, { again: true });
  await submit(pat, 'Apply', {
    'Family member 3 > Given name': 'Mia',
    'Family member 3 > Family name': 'Cole',
    'Family member 3 > Membership': 'Junior, their own (€40.00)',
  });
  await open(pat, await mailedLink(resend, 'pat@example.org', /Confirm/));
  await submit(pat, 'Confirm');
  expect(await text(pat)).toContain('Please do not pay yet');

  await open(staff, await linkFor(live, { purpose: 'staff', email: 'owner@example.org' }));
  await submit(staff, 'Sign in');
  await open(staff, await mailedLink(resend, 'owner@example.org', /New application/));
  await submit(staff, 'Approve', { 'Message to the applicant': 'Welcome aboard' });

  await open(pat, await mailedLink(resend, 'pat@example.org', /is approved/));
  await check(pat, { again: true });
  const scanned = (await readQr(await pat.getByRole('img').screenshot())).split('\n');
  expect(scanned.slice(6, 8)).toEqual([CLUB_ACCOUNT, 'EUR340.00']);
  await pat.getByRole('link', { name: 'Print a request for payment' }).click();
  await check(pat);
  await open(pat, '/account');

  const ben = await live.post('members', { name: 'Ben Vale' });
  await live.buy(ben.id, 'annual', { paidAt: addToDay(dayOf(new Date(), 'UTC'), '-P340D') });
  const on = dayOf(new Date(), ORGANISATION.timeZone);
  const file = csv([
    { on, amount: '340.00', from: 'P COLE', text: scanned[9] },
    { on, amount: '120.00', from: 'MR B VALE', text: 'Rowing' },
    { on, amount: '55.00', from: 'Card terminal', text: 'Bar takings' },
  ]);
  await open(staff, '/admin/statements');
  await staff
    .getByLabel('Statement file')
    .setInputFiles({ name: 'march.csv', mimeType: 'text/csv', buffer: Buffer.from(file) });
  await submit(staff, 'Preview the statement');
  expect(await text(staff)).toMatch(/Pat Cole: Family[^]*Mia Cole: Junior[^]*Perhaps Ben Vale/);
  await submit(staff, 'Record the statement');
  await staff.getByRole('link', { name: 'Settle the 2 lines that wait' }).click();
  await check(staff, { again: true });
  await submit(staff, 'Record for Ben Vale');
  await check(staff, { again: true });
  await submit(staff, 'Not for a membership');
  expect(await text(staff)).toContain('Every line is accounted for');

  for (const { id } of await live.list('members')) expect(await live.hasAccess(id)).toBe(true);
  await open(pat, await mailedLink(resend, 'pat@example.org', /Welcome/));
  expect(await text(pat)).toMatch(/To Pat Cole.*Bank transfer.*Received/);
}, 300_000);
