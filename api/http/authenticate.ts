import { timingSafeEqual } from 'node:crypto';
import type { Request } from 'express';
import { ADMIN, type Caller } from '../../domain/callers/permissions.js';
import { callerOfAccessToken } from '../../ledger/apps/member-token.js';
import { callerOf, hashOf, isCredential } from '../../ledger/records/credentials.js';
import { HttpError } from './problem.js';
import type { Services } from './services.js';

const MEMORY_MS = 1000;
const MOST_REMEMBERED = 1000;

export function bearerOf(request: Request): string | undefined {
  return /^Bearer +(\S+)$/i.exec(request.get('authorization') ?? '')?.[1];
}

/** Finds out who is calling. There is one for each app. */
export class Authenticator {
  private readonly adminHash: Buffer;
  private readonly recent = new Map<string, { caller: Caller; until: number }>();

  constructor(private readonly services: Services) {
    this.adminHash = Buffer.from(hashOf(services.adminKey));
  }

  /** For a `busy` route, an API key that was good a moment ago is not looked up again. */
  async identify(request: Request, { busy }: { busy?: boolean }): Promise<Caller> {
    const secret = bearerOf(request);
    if (!secret)
      throw new HttpError(401, 'key_required', 'Send the header "Authorization: Bearer <key>".');
    const hash = hashOf(secret);
    // Hashes have one length, so the time taken says nothing about the key.
    if (timingSafeEqual(Buffer.from(hash), this.adminHash)) return ADMIN;

    const now = performance.now();
    const known = busy && this.recent.get(hash);
    if (known && now < known.until) return known.caller;
    const { ledger } = this.services;
    const caller = isCredential(secret)
      ? await callerOf(ledger, secret)
      : await callerOfAccessToken(await ledger.read(), secret);
    if (!caller)
      throw new HttpError(
        401,
        'key_invalid',
        'This key is not known, or has expired or been revoked.',
      );
    if (busy && caller.actor.startsWith('key:')) {
      if (this.recent.size >= MOST_REMEMBERED) this.forget();
      this.recent.set(hash, { caller, until: now + MEMORY_MS });
    }
    return caller;
  }

  forget(): void {
    this.recent.clear();
  }
}
