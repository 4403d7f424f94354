// What staff say of another site, and whom it lets in.
import { z } from 'zod';
import { code, line } from '../fields.js';
import type { Access } from '../groups/answer.js';

const LOOPBACK = /^(127(\.\d+){3}|\[::1\]|(.+\.)?localhost)$/;

const address = line(2000).superRefine((typed, context) => {
  const fault = faultOf(typed);
  if (fault) context.addIssue(fault);
});

function faultOf(typed: string): string | null {
  const url = /^https?:\/\/[^\s/\\]\S*$/i.test(typed) && URL.parse(typed);
  if (!url) return 'must be a whole address that starts with https://';
  if (url.protocol === 'http:' && !LOOPBACK.test(url.hostname))
    return 'must start with https://, unless it is on this computer';
  if (typed.includes('*')) return 'must be exact, with no *';
  if (typed.includes('#') || url.username || url.password)
    return 'must have no #, user name or password';
  return null;
}

/** Kept as they were typed, since an app's requests must match one to the letter. */
const addresses = z
  .array(line(2000))
  .max(20)
  .superRefine((all, context) => {
    for (const typed of all) {
      const fault = faultOf(typed);
      if (fault) context.addIssue(`"${typed.slice(0, 100)}" ${fault}`);
    }
  });

export const appDetails = z.strictObject({
  name: line(100).meta({ description: 'Members see it when they sign in' }),
  redirectUris: addresses.optional(),
  signOutUris: addresses
    .optional()
    .meta({ description: 'Where it may send someone after signing out' }),
  group: code
    .nullable()
    .optional()
    .meta({ description: 'With none, every current member gets in' }),
  actsAsMember: z
    .boolean()
    .optional()
    .meta({ description: "Allows the scope `member`, whose access token is the member's token" }),
});

export const newApp = appDetails.extend({
  public: z.boolean().optional().meta({ description: 'It can keep no secret, and must use PKCE' }),
  site: address
    .transform((typed) => new URL(typed).origin)
    .optional()
    .meta({ description: 'In place of all the others but `name`: a site that a proxy guards' }),
});

export function admits(access: Access, group?: string | null): boolean {
  return group ? access.groups.includes(group) : access.active;
}
