import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { parse } from 'cookie';
import type { CookieOptions, Request, Response } from 'express';
import { cookieRules } from '../../api/http/cookie-rules.js';
import { LANGUAGES, type Language } from '../../domain/languages/locale.js';
import { Refusal } from '../../domain/refusal.js';
import { hashOf, type Issued } from '../../ledger/records/credentials.js';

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
    this.sent = parse(request.get('cookie') ?? '');
    ({ prefix: this.prefix, options: this.options } = cookieRules(publicUrl));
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
    return createHash('sha256')
      .update(`${this.seed()}/${this.secret ?? ''}`)
      .digest('base64url');
  }

  /** Tells this browser from others, whoever is signed in. */
  browserMark(): string {
    return hashOf(this.seed());
  }

  private seed(): string {
    const name = `${this.prefix}forms`;
    const seed = this.sent[name] || randomBytes(18).toString('base64url');
    if (!this.sent[name]) this.response.cookie(name, seed, this.options);
    return (this.sent[name] = seed);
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

  /** Of the members list. */
  get columns(): string[] | undefined {
    return this.sent[`${this.prefix}columns`]?.split(',');
  }

  chooseColumns(keys: string[]): void {
    this.response.cookie(`${this.prefix}columns`, keys.join(), {
      ...this.options,
      maxAge: YEAR_MS,
    });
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
