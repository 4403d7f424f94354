// The usual ways in which a route or a page says what it names, for `authorise`.
import type { Scope } from '../../domain/callers/permissions.js';
import { NO_CHAPTER } from '../../domain/config/config.js';
import type { Audience } from '../../ledger/announcements/audience.js';
import type { Subjects } from '../../ledger/callers/authorise.js';
import type { PaymentCorrection } from '../../ledger/corrections/correct-payment.js';
import type { OfflinePayment } from '../../ledger/payments/record-offline-payment.js';
import type { QuoteRequest } from '../../ledger/terms/quote.js';

/** For a list: it names nothing, and leaves out what the caller may not see. */
export const aboutWhatIsVisible = (): Subjects => ({});

/** For a list with filters. Without this, a filter by email would tell who is a member. */
export const aboutFilters = ({
  query,
}: {
  query: { member?: string; term?: string };
}): Subjects => ({
  holder: query.member,
  term: query.term,
});

export const aboutMember = ({ params }: { params: { member: string } }): Subjects => ({
  member: params.member,
});

export const aboutHolder = ({ params }: { params: { member: string } }): Subjects => ({
  holder: params.member,
});

export const aboutWholeMember = ({ params }: { params: { member: string } }): Subjects => ({
  wholeMember: params.member,
});

export const aboutOwnOrHousehold = ({ params }: { params: { member: string } }): Subjects => ({
  editedMember: params.member,
});

/** Whoever becomes a contact acts for the member in every chapter. */
export const aboutMemberEdit = ({
  params,
  body,
}: {
  params: { member: string };
  body: { contact?: string | null };
}): Subjects => ({
  editedMember: params.member,
  wholeMember: body.contact ?? undefined,
});

export const aboutTerm = ({ params }: { params: { id: string } }): Subjects => ({
  term: params.id,
});

export const aboutMessage = ({ params }: { params: { id: string } }): Subjects => ({
  message: params.id,
});

export const aboutPayment = ({ body }: { body: OfflinePayment }): Subjects => ({
  member: [body.member, body.payer],
  place: body,
});

export function aboutQuote({ member, plan, chapter }: QuoteRequest): Subjects {
  return member
    ? { holder: member, place: { plan, chapter }, quoted: { member, plan, chapter } }
    : {};
}

/** Money that is recorded along with another change needs the right to record money. */
export const paymentsIfPaid = ({ body }: { body: { amount?: number } }): Scope | undefined =>
  body.amount ? 'payments:write' : undefined;

export const aboutWholePayment = ({ params }: { params: { id: string } }): Subjects => ({
  wholePayment: params.id,
});

export function aboutCorrection({
  params,
  body,
}: {
  params: { id: string };
  body: PaymentCorrection;
}): Subjects {
  const place = body.plan || body.chapter !== undefined ? body : undefined;
  return { wholePayment: params.id, member: body.member, place };
}

export const aboutApplication = ({ params }: { params: { id: string } }): Subjects => ({
  application: params.id,
});

export const aboutAnnouncement = ({ params }: { params: { id: string } }): Subjects => ({
  announcement: params.id,
});

export function aboutAudience({ chapter }: Audience): Subjects {
  return { place: { chapter: chapter === NO_CHAPTER ? null : chapter } };
}
