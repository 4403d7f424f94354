import { createHash } from 'node:crypto';
import type { Response } from 'express';

/** Where a form may lead besides this site. */
export const STRIPE_PAGES = ['https://checkout.stripe.com', 'https://billing.stripe.com'];

// No script runs on any page, so none can be injected.
const WITH_ANY_FORM = [
  "default-src 'none'",
  "style-src 'self'",
  "img-src 'self' data:",
  "frame-src 'self'",
  "base-uri 'none'",
  "frame-ancestors 'none'",
].join('; ');

export const POLICY = `${WITH_ANY_FORM}; form-action 'self' ${STRIPE_PAGES.join(' ')}`;

/** A frame with no address of its own has its page's policy, which must then name the letter's styles. */
export function allowStylesOf(response: Response, html: string): void {
  const found = html.matchAll(/ style="([^"]*)"|<style[^<>]*>([^<]*)<\/style>/g);
  const styles = [...new Set([...found].map(([, inline, block]) => inline ?? block ?? ''))].slice(
    0,
    50,
  );
  const hashes = styles.map(
    (style) => `'sha256-${createHash('sha256').update(style).digest('base64')}'`,
  );
  response.set(
    'Content-Security-Policy',
    POLICY.replace("style-src 'self'", `$& 'unsafe-hashes' ${hashes.join(' ')}`),
  );
}

/** A browser holds every redirect after a form to the policy, and an app may redirect anywhere. */
export function letFormsLeave(response: Response, also = ''): void {
  response.set('Content-Security-Policy', WITH_ANY_FORM + also);
}
