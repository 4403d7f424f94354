import type { CookieOptions } from 'express';

/** For the cookies of whatever is served at `origin`. */
export function cookieRules(origin: string): { prefix: string; options: CookieOptions } {
  const secure = origin.startsWith('https:');
  return {
    // With this prefix, a neighbouring subdomain cannot set the cookie.
    prefix: secure ? '__Host-tenure_' : 'tenure_',
    // Lax, so that a link in a letter or the way back from Stripe arrives signed in.
    options: { httpOnly: true, sameSite: 'lax', secure },
  };
}
