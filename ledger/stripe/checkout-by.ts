import { ANYONE, type Caller } from '../../domain/callers/permissions.js';
import { Refusal } from '../../domain/refusal.js';
import type { CheckoutRequest } from './plan-checkout.js';

/** A member always pays as themselves, and at the plan's prices. */
export function checkoutBy<Request extends CheckoutRequest>(
  caller: Caller,
  request: Request,
): Request {
  const { memberId } = caller;
  if (!memberId) return caller === ANYONE ? { ...request, byStranger: true } : request;
  if (request.seats?.some(({ price }) => price !== undefined))
    throw new Refusal('forbidden', 'not_for_members', 'A member cannot set the price of a seat.');
  if (request.durationDays !== undefined || request.strict !== undefined)
    throw new Refusal('forbidden', 'not_for_members', 'A member cannot set the length of a term.');
  const member = request.member ?? (request.upgrade ? undefined : memberId);
  return { ...request, member, payer: memberId, byPayer: true, email: undefined };
}
