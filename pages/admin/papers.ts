import { idParams, memberParams } from '../../api/http/inputs.js';
import { sendReceipt } from '../../api/http/papers/receipt.js';
import { sendRequestForPayment } from '../../api/http/papers/request-for-payment.js';
import { billForMember } from '../../ledger/dues/bills.js';
import { findMember } from '../../ledger/records/member.js';
import { page, type Page } from '../frame/page.js';

export const adminPaperPages: Page[] = [
  page(
    {
      path: '/admin/payments/:id/receipt',
      scope: 'payments:read',
      params: idParams,
      about: ({ params }) => ({ payment: params.id }),
    },
    async ({ reading, params, response }) => {
      await sendReceipt(response, reading, params.id);
      return null;
    },
  ),

  // A household may owe in several chapters, so limited staff are refused.
  page(
    { path: '/admin/members/:member/request', scope: 'payments:read', params: memberParams },
    async ({ reading, params, response }) => {
      const { id } = await findMember(reading, params.member);
      return sendRequestForPayment(response, reading, await billForMember(reading, id));
    },
  ),
];
