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

/** A browser holds every redirect after a form to the policy, and an app may redirect anywhere. */
export function letFormsLeave(response: Response, also = ''): void {
  response.set('Content-Security-Policy', WITH_ANY_FORM + also);
}
