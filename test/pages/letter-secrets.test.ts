import { render } from '../../domain/messages/render.js';
import { sampleVariables } from '../../domain/messages/sample-variables.js';
import { linksOf } from '../../domain/messages/variables.js';

const secrets = {
  renew: 'https://club.example/renew/SECRET',
  optOut: 'https://club.example/opt-out/OUT',
};
const variables = { ...sampleVariables(), links: linksOf('https://club.example', secrets) };
const LINK = '{{ links.renew }}';
const letter = (parts) =>
  render({ code: 'own', subject: 'x', text: 'Plain', ...parts }, variables, secrets);

test('a link is filled in where it stands alone, and as a button', () => {
  const { text, html, optOutUrl } = letter({ text: `Renew (${LINK}) or:\n\n${LINK}` });
  expect(text).toBe(
    `Renew (${secrets.renew}) or:\n\n${secrets.renew}\n\nTo stop these reminders: ${secrets.optOut}`,
  );
  expect(html).toContain(`<a href="${secrets.renew}"`);
  expect([html.includes(`<a href="${secrets.optOut}"`), optOutUrl]).toEqual([true, secrets.optOut]);
});

test("a club's own HTML keeps its styles, comments and links", () => {
  const own = (link) =>
    `<!doctype html><style>a[x-apple] { color: red }</style><!--[if mso]><b>Hi</b><![endif]--><a class=b href="${link}?from=mail">Go</a>`;
  expect(letter({ html: own(LINK) }).html).toContain(own(secrets.renew));
});

test.each([LINK, "{{ links.renew | split: '/' | last }}", '{{ links | json }}'])(
  'a subject of %s has no secret',
  (subject) => {
    expect(JSON.stringify({ ...letter({ subject }), optOutUrl: null })).not.toContain('SECRET');
  },
);

test.each([
  `https://other.example/?x=${LINK}`,
  `https://other.example/(${LINK})`,
  `<https://other.example/? ${LINK}>`,
])('in %s the link is set apart', (text) => {
  expect(letter({ text }).text).toContain(`\n\n${secrets.renew}`);
});

test.each([
  `<img src="https://other.example/?x=${LINK}">`,
  `<img src="https://other.example/?x= ${LINK} ">`,
  `<a href="https://other.example/?x=${LINK}">Go</a>`,
  `<a href="https://other.example/? href='${LINK}'">Go</a>`,
  `<img src='https://other.example/?x=<a href="${LINK}">'>`,
  `<style>p { background: url("https://other.example/ ${LINK} ") }</style>`,
  `<style>a[href*="S"] { background: url(https://other.example/S) }</style><a href="${LINK}">Go</a>`,
  `<form action="https://other.example"><textarea name=x> ${LINK}`,
])('%s is given no secret', (html) => {
  expect(letter({ html }).html).not.toContain('SECRET');
});

test('an open quote does not swallow the opt-out link that is added', () => {
  const { html } = letter({ html: `<img src='https://other.example/?x=` });
  expect([html.includes('other.example'), html.includes(secrets.optOut)]).toEqual([false, true]);
});
