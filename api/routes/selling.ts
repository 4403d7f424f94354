import { z } from 'zod';
import { billingPortalUrl, changeSubscription, startCheckout } from '../../billing/selling.js';
import { planNamed } from '../../domain/config/config.js';
import type { Plan } from '../../domain/config/plan.js';
import { code, email, line } from '../../domain/fields.js';
import type { SeatChoice } from '../../domain/seats/kinds.js';
import { chargeDueAt } from '../../domain/stripe/subscription.js';
import { needAccount } from '../../gateways/stripe/client.js';
import { findTerm } from '../../ledger/records/term.js';
import { checkoutBy } from '../../ledger/stripe/checkout-by.js';
import { moveSubscribers, previewPriceMoves } from '../../ledger/stripe/move-subscribers.js';
import { setAutoRenewal } from '../../ledger/subscriptions/auto-renewal.js';
import { requirePayer } from '../../ledger/subscriptions/subscription-of.js';
import { aboutTerm, aboutWholeMember } from '../http/about.js';
import {
  flag,
  id,
  idParams,
  memberName,
  memberParams,
  overrides,
  quantity,
  seatMix,
} from '../http/inputs.js';
import { route, stripeKeyOf, writeRoute, type Route } from '../http/route.js';
import { instantView, iso } from '../http/views/list.js';
import { termSchema, termView } from '../http/views/term.js';

const address = z
  .url({ protocol: /^https?$/ })
  .max(2000)
  .optional()
  .meta({ description: "By default, Tenure's account page" });

const priceMove = z.object({
  member: z.uuid(),
  term: z.uuid(),
  stripeSubscription: z.string(),
  renewsAt: instantView.nullable(),
  from: z.int().nullable().meta({ description: 'For each renewal, before discounts and tax' }),
  to: z.int(),
  skipped: z
    .string()
    .nullable()
    .meta({ description: 'Why it keeps its price: schedule, interval or currency' }),
});

export const sellingRoutes: Route[] = [
  route(
    {
      method: 'post',
      path: '/api/v1/checkouts',
      summary: 'Create a Stripe Checkout Session to join, renew, upgrade or buy for someone else',
      scope: 'checkout:write',
      own: true,
      about: ({ body }) => ({
        holder: body.member,
        member: body.payer,
        email: body.email,
        term: body.upgrade,
        place: body.upgrade ? undefined : body,
      }),
      alsoNeeds: ({ body }, { config }) =>
        undercuts(planNamed(config, body.plan), body.seats) ? 'payments:write' : undefined,
      body: z.strictObject({
        plan: code,
        member: memberName.optional(),
        payer: memberName.optional(),
        email: email.optional(),
        chapter: code.nullable().optional(),
        quantity: quantity.optional(),
        seats: seatMix.optional(),
        keepRequestsUnactivated: z
          .boolean()
          .optional()
          .meta({ description: "Nobody's seat carries over" }),
        autoRenew: z.boolean().optional(),
        ...overrides,
        upgrade: id.optional().meta({ description: 'The term to move up to `plan`' }),
        promotionCode: line(100).optional(),
        successUrl: address,
        cancelUrl: address,
      }),
      honoursIdempotencyKey: true,
      status: 201,
      result: z.object({ id: z.string(), url: z.url() }),
    },
    (call) => {
      const { body, services, caller } = call;
      const {
        successUrl = `${services.publicUrl}/account`,
        cancelUrl = `${services.publicUrl}/account`,
      } = body;

      return startCheckout(services, {
        ...checkoutBy(caller, body),
        successUrl,
        cancelUrl,
        idempotencyKey: stripeKeyOf(call),
      });
    },
  ),

  route(
    {
      method: 'post',
      path: '/api/v1/members/:member/billing-portal',
      summary: "Open Stripe's billing portal",
      scope: 'checkout:write',
      own: true,
      about: aboutWholeMember,
      params: memberParams,
      body: z.strictObject({ returnUrl: address }),
      status: 201,
      result: z.object({ url: z.url() }),
    },
    async ({ params, body, services }) => ({
      url: await billingPortalUrl(
        services,
        params.member,
        body.returnUrl ?? `${services.publicUrl}/account`,
      ),
    }),
  ),

  writeRoute(
    {
      method: 'put',
      path: '/api/v1/terms/:id/auto-renewal',
      summary: 'Turn auto-renewal off, or back on',
      scope: 'terms:write',
      own: true,
      about: aboutTerm,
      params: idParams,
      body: z.strictObject({ on: z.boolean() }),
      result: termSchema,
    },
    async (change, { params, body, caller }) => {
      if (body.on) await requirePayer(change, params.id, caller);
      return termView(await setAutoRenewal(change, params.id, body.on), change.now);
    },
  ),

  route(
    {
      method: 'patch',
      path: '/api/v1/terms/:id/subscription',
      summary:
        "Change a subscription's plan or quantity. The term follows once Stripe has billed it",
      scope: 'payments:write',
      about: aboutTerm,
      params: idParams,
      body: z.strictObject({
        plan: code.optional(),
        quantity: quantity.optional(),
        when: z.enum(['now', 'at-renewal']).optional(),
      }),
      status: 202,
      result: termSchema,
    },
    async ({ params, body, services, caller }) => {
      await changeSubscription(services, caller.actor, params.id, body);
      const reading = await services.ledger.read();
      return termView(await findTerm(reading, params.id), reading.now);
    },
  ),
  route(
    {
      method: 'post',
      path: '/api/v1/plans/:code/move-subscribers',
      summary: "Move a plan's subscribers to its present price, from their next renewal",
      scope: 'payments:write',
      params: z.object({ code }),
      query: z.strictObject({ dryRun: flag.default(false) }),
      result: z.object({ data: z.array(priceMove) }),
    },
    async ({ params, query, services, caller }) => {
      const { ledger, stripe } = services;
      if (!query.dryRun) needAccount(stripe, "change subscribers' prices");
      const moves = query.dryRun
        ? await previewPriceMoves(await ledger.read(), params.code)
        : await ledger.write(caller.actor, (change) => moveSubscribers(change, params.code));
      return {
        data: moves.map(({ term, subscriptionId, ...move }) => ({
          ...move,
          member: term.memberId,
          term: term.id,
          stripeSubscription: subscriptionId,
          renewsAt: iso(chargeDueAt(term)),
        })),
      };
    },
  ),
];

/** Taking less than the plan asks is for those who may record any amount. */
function undercuts({ seats: rules }: Plan, mix: SeatChoice[] = []): boolean {
  return mix.some(
    ({ plan, price = Infinity }) => price < (rules.find((rule) => rule.plan === plan)?.price ?? 0),
  );
}
