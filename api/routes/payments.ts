import { z } from 'zod';
import { amount, code, line, moment, text } from '../../domain/fields.js';
import { findPayment, listPayments } from '../../ledger/payments/list-payments.js';
import { recordOfflinePayment, renewTerm } from '../../ledger/payments/record-offline-payment.js';
import { aboutFilters, aboutPayment } from '../http/about.js';
import {
  id,
  idParams,
  memberName,
  overrides,
  paging,
  paymentFilter,
  paymentMethod,
  quantity,
  reference,
  seatMix,
} from '../http/inputs.js';
import { sendReceipt } from '../http/papers/receipt.js';
import { readRoute, writeRoute, type Route } from '../http/route.js';
import { listSchema, listView } from '../http/views/list.js';
import { paymentSchema, paymentView } from '../http/views/payment.js';

const offline = z.strictObject({
  paidAt: moment.optional(),
  amount: amount.optional().meta({ description: "By default the price, less the member's credit" }),
  method: paymentMethod.optional(),
  reference,
  payer: memberName.optional(),
  quantity: quantity.optional(),
  seats: seatMix.optional(),
  ...overrides,
  metadata: z
    .record(
      text(40),
      z.union([text(500), z.number(), z.boolean()], {
        error: 'must be short text, a number or a boolean',
      }),
    )
    .refine((entries) => Object.keys(entries).length <= 50, 'must have at most 50 keys')
    .optional(),
});

export const paymentRoutes: Route[] = [
  writeRoute(
    {
      method: 'post',
      path: '/api/v1/payments',
      summary: 'Record an offline payment, which buys a term',
      scope: 'payments:write',
      about: aboutPayment,
      body: offline.extend({ member: memberName, plan: code, chapter: code.nullable().optional() }),
      status: 201,
      result: paymentSchema,
    },
    async (change, { body }) => paymentView(await recordOfflinePayment(change, body), change.now),
  ),

  writeRoute(
    {
      method: 'post',
      path: '/api/v1/terms/:id/renew',
      summary: "Record an offline payment for a term's holder, chapter and next plan",
      scope: 'payments:write',
      about: ({ params, body }) => ({ term: params.id, member: body.payer }),
      params: idParams,
      body: offline,
      status: 201,
      result: paymentSchema,
    },
    async (change, { params, body }) =>
      paymentView(await renewTerm(change, params.id, body), change.now),
  ),

  readRoute(
    {
      method: 'get',
      path: '/api/v1/payments',
      summary: 'List payments',
      scope: 'payments:read',
      own: true,
      about: aboutFilters,
      query: z.strictObject({
        ...paymentFilter,
        term: id.optional(),
        stripeCustomer: line(255).optional(),
        paymentIntent: line(255).optional(),
        ...paging,
      }),
      result: listSchema(paymentSchema),
    },
    async (reading, { query }) =>
      listView(await listPayments(reading, query, query), (each) => paymentView(each, reading.now)),
  ),

  readRoute(
    {
      method: 'get',
      path: '/api/v1/payments/:id',
      summary: 'One payment',
      scope: 'payments:read',
      own: true,
      about: ({ params }) => ({ payment: params.id }),
      params: idParams,
      result: paymentSchema,
    },
    async (reading, { params }) => paymentView(await findPayment(reading, params.id), reading.now),
  ),

  readRoute(
    {
      method: 'get',
      path: '/api/v1/payments/:id/receipt',
      summary: "A payment's receipt, as a page to print",
      scope: 'payments:read',
      own: true,
      about: ({ params }) => ({ payment: params.id }),
      params: idParams,
      resultType: 'text/html',
      result: z.string(),
    },
    (reading, { params, response }) => sendReceipt(response, reading, params.id),
  ),
];
