import type {
  Access,
  AccessQuestion,
  CheckoutRequest,
  Member,
  Page,
  Paging,
  Seat,
  Term,
} from './types.js';

export interface ClientOptions {
  /** By default `TENURE_URL`. */
  url?: string;
  /** An API key or a member's token. By default `TENURE_KEY`. */
  key?: string;
  timeoutMs?: number;
}

/** Tenure refused. `code` is stable. */
export class TenureError extends Error {
  override readonly name = 'TenureError';

  constructor(
    readonly httpStatus: number,
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

export class Tenure {
  readonly #base: string;
  readonly #key: string;
  readonly #timeoutMs: number;

  constructor({
    url = process.env.TENURE_URL,
    key = process.env.TENURE_KEY,
    timeoutMs = 5000,
  }: ClientOptions = {}) {
    if (!url || !key)
      throw new TypeError('Give Tenure a url and a key, or set TENURE_URL and TENURE_KEY.');
    this.#base = `${url.replace(/\/+$/, '')}/api/v1/`;
    this.#key = key;
    this.#timeoutMs = timeoutMs;
  }

  /** `member` is an id or an email, here and below. */
  access(member: string, question: AccessQuestion = {}): Promise<Access> {
    return this.request('GET', `${pathOf(member)}/access`, question);
  }

  /** For up to 500 members. `access` is null for a name that is not known. */
  async accessOfMany(
    members: string[],
    question: AccessQuestion = {},
  ): Promise<{ member: string; access: Access | null }[]> {
    const page = await this.request<Page<{ member: string; access: Access | null }>>(
      'POST',
      'access',
      { ...question, members },
    );
    return page.data;
  }

  member(member: string): Promise<Member> {
    return this.request('GET', pathOf(member));
  }

  createMember(details: { email?: string; name?: string }): Promise<Member> {
    return this.request('POST', 'members', details);
  }

  createToken(
    member: string,
    options: { expiresIn?: string } = {},
  ): Promise<{ token: string; expiresAt: string }> {
    return this.request('POST', `${pathOf(member)}/tokens`, options);
  }

  terms(
    filter: Paging & { member?: string; state?: Term['state']; plan?: string } = {},
  ): Promise<Page<Term>> {
    return this.request('GET', 'terms', filter);
  }

  seats(
    filter: Paging & {
      term?: string;
      member?: string;
      holder?: string;
      status?: Seat['status'];
    } = {},
  ): Promise<Page<Seat>> {
    return this.request('GET', 'seats', filter);
  }

  claimSeat(code: string, member?: string): Promise<Seat> {
    return this.request('POST', 'seats/claim', { code, member });
  }

  checkout(request: CheckoutRequest): Promise<{ id: string; url: string }> {
    return this.request('POST', 'checkouts', request);
  }

  /** Any route under `/api/v1/`. `input` is the query of a GET, and the body of the rest. */
  async request<Result>(
    method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE',
    path: string,
    input: object = {},
  ): Promise<Result> {
    const url = new URL(this.#base + path);
    const json = JSON.stringify(input);
    if (method === 'GET') {
      for (const [name, value] of Object.entries(JSON.parse(json) as object))
        url.searchParams.set(name, String(value));
    }
    const response = await fetch(url, {
      method,
      headers: { authorization: `Bearer ${this.#key}`, 'content-type': 'application/json' },
      body: method === 'GET' ? undefined : json,
      signal: AbortSignal.timeout(this.#timeoutMs),
    });
    if (response.ok) return (await response.json()) as Result;
    // A proxy's error page is not JSON.
    const problem = (await response.json().catch(() => null)) as {
      code?: string;
      detail?: string;
    } | null;
    throw new TenureError(
      response.status,
      problem?.code ?? 'unknown',
      problem?.detail ?? `Tenure answered ${response.status}.`,
    );
  }
}

function pathOf(member: string): string {
  // A URL would read these as steps along its path, however they are escaped.
  if (/^\.{0,2}$/.test(member))
    throw new TenureError(404, 'member_not_found', `There is no member "${member}".`);
  return `members/${encodeURIComponent(member)}`;
}
