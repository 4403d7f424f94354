import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { parse } from 'cookie';
import type { CookieOptions, Request, Response } from 'express';
import { LANGUAGES, type Language } from '../../domain/languages/locale.js';
import { Refusal } from '../../domain/refusal.js';
import type { Issued } from '../../ledger/records/credentials.js';

const YEAR_MS = 365 * 86_400_000;

export type Area = 'staff' | 'member';

export function areaOf(path: string): Area {
  return /^\/admin(\/|$)/i.test(path) ? 'staff' : 'member';
}

/** One visitor's cookies: who is signed in, the seed of the forms' token, a language, and a notice to show once. */
export class Cookies {
  private readonly sent: Record<string, string | undefined>;
  private readonly options: CookieOptions;
  private readonly prefix: string;

  constructor(
    private readonly request: Request,
    private readonly response: Response,
    publicUrl: string,
  ) {
    const secure = publicUrl.startsWith('https:');
    this.sent = parse(request.get('cookie') ?? '');
    // Lax, so that a link in a letter or the way back from Stripe arrives signed in.
    this.options = { httpOnly: true, sameSite: 'lax', secure };
    // With this prefix, a neighbouring subdomain cannot set the cookie.
    this.prefix = secure ? '__Host-tenure_' : 'tenure_';
  }

  /** The token of whoever is signed in to this part of the site. */
  get secret(): string | undefined {
    return this.sent[this.prefix + areaOf(this.request.path)];
  }

  signIn({ secret, expiresAt }: Issued, now: Date): void {
    const maxAge = expiresAt ? expiresAt.getTime() - now.getTime() : undefined;
    this.response.cookie(this.prefix + areaOf(this.request.path), secret, {
      ...this.options,
      maxAge,
    });
  }

  signOut(): void {
    this.response.clearCookie(this.prefix + areaOf(this.request.path), this.options);
  }

  /** Another site can neither read this nor work it out, so a form that has it is ours. */
  formToken(): string {
    const name = `${this.prefix}forms`;
    if (!this.sent[name]) {
      this.sent[name] = randomBytes(18).toString('base64url');
      this.response.cookie(name, this.sent[name], this.options);
    }
    return createHash('sha256')
      .update(`${this.sent[name]}/${this.secret ?? ''}`)
      .digest('base64url');
  }

  checkFormToken(given = ''): void {
    const [expected, actual] = [Buffer.from(this.formToken()), Buffer.from(given)];
    const ours = ['same-origin', 'none'].includes(this.request.get('sec-fetch-site') ?? 'none');
    if (!ours || expected.length !== actual.length || !timingSafeEqual(expected, actual)) {
      throw new Refusal(
        'forbidden',
        'form_expired',
        'This form was not sent from this site, or has expired. Reload the page and try again.',
      );
    }
  }

  get language(): Language | undefined {
    return LANGUAGES.find((each) => each === this.sent[`${this.prefix}language`]);
  }

  chooseLanguage(language: Language): void {
    const name = `${this.prefix}language`;
    this.sent[name] = language;
    this.response.cookie(name, language, { ...this.options, maxAge: YEAR_MS });
  }

  forgetLanguage(): void {
    this.response.clearCookie(`${this.prefix}language`, this.options);
  }

  leaveNotice(notice: string): void {
    this.response.cookie(`${this.prefix}notice`, notice.slice(0, 300), {
      ...this.options,
      maxAge: 60_000,
    });
  }

  takeNotice(): string | undefined {
    const notice = this.sent[`${this.prefix}notice`];
    if (notice) this.response.clearCookie(`${this.prefix}notice`, this.options);
    return notice;
  }
}
