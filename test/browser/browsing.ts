// Using pages as a person does. Each is checked by axe and at the width of a phone. With
// SCREENSHOTS=<folder>, each is also photographed.
import { AxeBuilder } from '@axe-core/playwright';
import { eventually } from '../support/eventually.js';

export const PHONE = {
  viewport: { width: 390, height: 844 },
  hasTouch: true,
  deviceScaleFactor: 2,
};

const troubles: string[] = [];
const checked = new Set<string>();
let pictures = 0;

afterEach(() => expect(troubles.splice(0)).toEqual([]));

async function screenshot(page) {
  if (!process.env.SCREENSHOTS) return;
  const name = `${(pictures += 1)}${new URL(page.url()).pathname.replace(/[\w-]{24,}/g, '').replaceAll('/', '-')}`;
  await page.screenshot({
    path: `${process.env.SCREENSHOTS}/${name}.png`,
    fullPage: true,
    scale: 'css',
  });
}

export async function newVisitor(browser, baseURL: string, device = {}) {
  const page = await (await browser.newContext({ baseURL, ...device })).newPage();
  page.setDefaultTimeout(30_000);
  page.on(
    'dialog',
    (dialog) => troubles.push(`A script ran: ${dialog.message()}`) && dialog.dismiss(),
  );
  page.on(
    'console',
    (message) => /Content Security Policy/.test(message.text()) && troubles.push(message.text()),
  );
  page.on(
    'response',
    (response) =>
      response.status() >= 500 && troubles.push(`${response.status()} from ${response.url()}`),
  );
  return page;
}

export async function check(page, { again = false } = {}) {
  const { pathname } = new URL(page.url());
  expect(await page.locator('script').count()).toBe(0);
  const kind = pathname.replace(/[\w-]{24,}/g, '*');
  if (checked.has(kind) && !again) return;
  checked.add(kind);
  // A letter's frame runs no script, not even axe's.
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ iframes: false })
    .analyze();
  const grave = violations.filter(({ impact }) => ['serious', 'critical'].includes(impact));
  expect(grave.map(({ id, nodes }) => `${kind}: ${id} at ${nodes[0].html}`)).toEqual([]);
  const size = page.viewportSize();
  await screenshot(page);
  await page.setViewportSize({ width: 360, height: 740 });
  await screenshot(page);
  expect([kind, await page.evaluate('document.documentElement.scrollWidth')]).toEqual([kind, 360]);
  await page.setViewportSize(size);
}

export async function open(page, path: string) {
  await page.goto(path);
  await check(page);
}

/** Fills the form that has this button, and presses it. A label may follow its group's, after a `>`. */
export async function submit(page, button: string, fields = {}) {
  const form = page
    .locator('form:visible', { has: page.getByRole('button', { name: button, exact: true }) })
    .first();
  for (const [label, value] of Object.entries(fields)) {
    const [last, group] = label.split(' > ').reverse();
    const within = group ? form.getByRole('group', { name: group }) : form;
    const field = within.getByLabel(last, { exact: typeof value !== 'boolean' }).first();
    if (typeof value === 'boolean') await field.setChecked(value);
    else if ((await field.evaluate((element) => element.tagName)) === 'SELECT')
      await field.selectOption({ label: value });
    else await field.fill(value);
  }
  await Promise.all([
    page.waitForEvent('load'),
    form.getByRole('button', { name: button, exact: true }).click(),
  ]);
  if (!/^(Continue to payment|Upgrade to)/.test(button)) await check(page);
}

export const unfold = (page, title: string) =>
  page.locator('summary', { hasText: title }).first().click();
export const text = async (page) => (await page.locator('main').innerText()).replace(/\s+/g, ' ');
export const reloadUntil = (page, words: string) =>
  eventually(async () => {
    await page.reload();
    expect(await text(page)).toContain(words);
  });

/** The first link of the next letter to an address with such a subject. */
export function mailedLink(resend, to: string, subject: RegExp) {
  return eventually(() => {
    const letter = resend.delivered.find(
      (each) => each.to === to && subject.test(each.subject) && !each.read,
    );
    letter.read = true;
    return /http\S+/.exec(letter.text)[0];
  });
}
