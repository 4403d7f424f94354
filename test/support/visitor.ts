// Someone with cookies and no browser: enough to see what the server allows.
import { issueLink } from '../../ledger/sign-in/links.js';

export class Visitor {
  cookies = new Map<string, string>();

  constructor(readonly url: string) {}

  async request(method: string, path: string, form?, headers = {}) {
    const cookie = [...this.cookies].map((pair) => pair.join('=')).join('; ');
    const response = await fetch(new URL(path, this.url), {
      method,
      redirect: 'manual',
      headers: { cookie, ...headers },
      body: form instanceof FormData ? form : form && new URLSearchParams(form),
    });
    for (const line of response.headers.getSetCookie())
      this.cookies.set(...(line.split(';')[0].split('=') as [string, string]));
    return {
      status: response.status,
      headers: response.headers,
      to: response.headers.get('location'),
      html: await response.text(),
    };
  }

  get = (path: string) => this.request('GET', path);

  /** The token that this visitor's forms carry in one part of the site. */
  async token(path: string) {
    const { html } = await this.get(
      path.includes('/admin') ? '/admin/sign-in' : '/account/sign-in',
    );
    return /name="_token" value="([^"]+)"/.exec(html)[1];
  }

  async post(path: string, form = {}, headers = {}) {
    return this.request('POST', path, { _token: await this.token(path), ...form }, headers);
  }

  async upload(path: string, name: string, content: string) {
    const form = new FormData();
    form.set('_token', await this.token(path));
    form.set('file', new Blob([content]), name);
    return this.request('POST', path, form);
  }
}

export function linkFor({ ledger }, request) {
  return ledger.write('command', (change) => issueLink(change, request));
}

export async function signedIn(club, purpose: 'staff' | 'member', email: string) {
  const visitor = new Visitor(club.url);
  expect((await visitor.post(await linkFor(club, { purpose, email }))).status).toBe(303);
  return visitor;
}
