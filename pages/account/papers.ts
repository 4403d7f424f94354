// What a member prints or scans.
import { z } from 'zod';
import { aboutApplication, aboutTerm, aboutWhatIsVisible } from '../../api/http/about.js';
import { count, idParams } from '../../api/http/inputs.js';
import { sendReceipt } from '../../api/http/papers/receipt.js';
import { sendRequestForPayment } from '../../api/http/papers/request-for-payment.js';
import { line } from '../../domain/fields.js';
import { referencesIn } from '../../domain/payments/reference.js';
import { epcText, QR_PATH } from '../../domain/payments/transfer.js';
import { Refusal } from '../../domain/refusal.js';
import { qrImage } from '../../gateways/qr-image.js';
import { billForApplication, billForMember, billForRenewal } from '../../ledger/dues/bills.js';
import { findApplication } from '../../ledger/records/application.js';
import { findTerm, notVoid } from '../../ledger/records/term.js';
import { FOR_MEMBERS, page, type Page } from '../frame/page.js';

const transfer = z.object({
  reference: line(18).refine(
    (value) => referencesIn(value)[0] === value,
    'must be a payment reference',
  ),
  amount: count(1, 99_999_999_999),
});

export const paperPages: Page[] = [
  // Open, since a mail program fetches it.
  page({ path: QR_PATH, open: true, query: transfer }, ({ reading, query, response }) => {
    const text = epcText(reading.config.organisation, query);
    if (!text)
      throw new Refusal('missing', 'page_not_found', 'This club has no QR code for transfers.');
    response.set('Cross-Origin-Resource-Policy', 'cross-origin').type('png').send(qrImage(text));
    return null;
  }),

  page(
    {
      path: '/account/payments/:id/receipt',
      ...FOR_MEMBERS,
      params: idParams,
      about: ({ params }) => ({ payment: params.id }),
    },
    async ({ t, reading, params, response }) => {
      await sendReceipt(response, reading, params.id, t);
      return null;
    },
  ),

  page(
    { path: '/account/request', ...FOR_MEMBERS, about: aboutWhatIsVisible },
    async ({ t, reading, caller, response }) =>
      sendRequestForPayment(
        response,
        reading,
        await billForMember(reading, caller.memberId ?? ''),
        t,
      ),
  ),

  page(
    { path: '/account/terms/:id/request', ...FOR_MEMBERS, params: idParams, about: aboutTerm },
    async ({ t, reading, params, response }) =>
      sendRequestForPayment(
        response,
        reading,
        await billForRenewal(reading, notVoid(await findTerm(reading, params.id))),
        t,
      ),
  ),

  page(
    {
      path: '/account/applications/:id/request',
      ...FOR_MEMBERS,
      params: idParams,
      about: aboutApplication,
    },
    async ({ t, reading, params, response }) =>
      sendRequestForPayment(
        response,
        reading,
        await billForApplication(reading, await findApplication(reading, params.id)),
        t,
      ),
  ),
];
