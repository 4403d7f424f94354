// Redirects after a form are held to its page's policy, which only a real browser applies.
import { CONFIG, openClub } from '../apps/club.js';
import { serve } from '../support/api.js';
import { launchChromium } from '../support/chromium.js';
import { readQr } from '../support/qr.js';
import { linkFor } from '../support/visitor.js';
import { check, newVisitor, open, PHONE, submit, text } from './browsing.js';

test('an owner adds a forum, a member signs in to it from two devices, and shows a card', async () => {
  const [club, browser] = await Promise.all([openClub({ sendsMail: true }), launchChromium()]);
  const forum = await serve(() => (_request, response) => response.end('The forum'));
  const [staff, laptop, phone] = [
    await newVisitor(browser, club.url),
    await newVisitor(browser, club.url),
    await newVisitor(browser, club.url, PHONE),
  ];
  await club.post('staff', { email: 'owner@example.org', role: 'owner' });
  await staff.goto(
    await linkFor(club, { purpose: 'staff', email: 'owner@example.org', next: '/admin/apps' }),
  );
  await submit(staff, 'Sign in');
  await submit(staff, 'Add the app', { Name: 'Forum', 'Redirect addresses': 'forum.example.org' });
  expect(await text(staff)).toContain('must be a whole address');
  await submit(staff, 'Add the app', {
    'Redirect addresses': `${forum}/back`,
    'Who gets in': 'Members',
  });
  await check(staff, { again: true });
  const [, client_id] = /Client ID (\S+) Client secret tenure_app_/.exec(await text(staff));
  await open(staff, `/admin/apps/${client_id}`);
  expect(await text(staff)).not.toContain('tenure_app_');

  const ada = await club.person('Ada', 'family');
  const kit = await club.post('members', {
    name: 'Christopher Featherstonehaugh-Lovelace',
    contact: ada.id,
  });
  await club.buy(kit.id);
  const begin = `/oidc/authorize?${new URLSearchParams({ client_id, redirect_uri: `${forum}/back`, response_type: 'code', scope: 'openid' })}`;
  const arrives = (page, button) =>
    Promise.all([
      page.waitForURL(`${forum}/back?code=*`),
      page.getByRole('button', { name: button }).click(),
    ]);
  await open(laptop, begin);
  await submit(laptop, 'Email me a link', { Email: ada.email });
  await open(phone, await club.linkTo(ada.email));
  await submit(phone, 'Show a code');
  await laptop.getByLabel('Code').fill(/\d{3} \d{3}/.exec(await text(phone))[0]);
  await arrives(laptop, 'Continue');
  await phone.goto(begin);
  await submit(phone, 'Email me a link', { Email: ada.email });
  await phone.goto(await club.linkTo(ada.email));
  await arrives(phone, 'Sign in');
  await laptop.goto(`${begin}&response_mode=form_post`);
  await laptop.waitForURL(`${forum}/back`);

  await open(phone, '/account');
  await phone.getByRole('link', { name: 'Membership cards' }).click();
  await check(phone);
  expect(await text(phone)).toMatch(
    new RegExp(
      `${CONFIG.organisation.name} Ada Member number ${ada.number} Plan Family Paid until`,
    ),
  );
  const scanned = await readQr(await phone.locator('.membership-card').first().screenshot());
  await open(staff, `/admin/members/${ada.id}/card`);
  await staff.emulateMedia({ media: 'print' });
  await check(staff, { again: true });
  expect(await readQr(await staff.screenshot())).toBe(scanned);
  await open(staff, scanned);
  expect(await text(staff)).toBe('Ada Current member');

  await club.post(`terms/${ada.term.id}/cancel`, { when: 'now' });
  await laptop.goto(begin);
  await check(laptop, { again: true });
  expect(await text(laptop)).toMatch(/Your membership has ended.* Renew/);
  await open(laptop, '/oidc/sign-out');
  await laptop.getByRole('button', { name: 'Yes, sign out' }).click();
  await laptop.waitForURL('**/success*');
  expect(await text(laptop)).toBe('You are signed out.');
}, 180_000);
