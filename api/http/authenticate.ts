import { createHash, timingSafeEqual } from 'node:crypto';
import type { Request } from 'express';
import type { Services } from '../services.js';
import { HttpError } from './problem.js';

export interface Caller {
  /** How the audit log names them. */
  actor: string;
}

export function authenticate(request: Request, { adminKey }: Services): Caller {
  const [, key] = /^Bearer +(\S+)$/i.exec(request.get('authorization') ?? '') ?? [];
  if (!key)
    throw new HttpError(401, 'key_required', 'Send the header "Authorization: Bearer <key>".');
  // Digests have one length, so the time taken says nothing about the key.
  if (!timingSafeEqual(digest(key), digest(adminKey)))
    throw new HttpError(401, 'key_invalid', 'This key is not known.');
  return { actor: 'admin' };
}

function digest(key: string): Buffer {
  return createHash('sha256').update(key).digest();
}
