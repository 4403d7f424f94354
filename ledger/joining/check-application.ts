// What an application asks for, checked without telling a stranger who is a member.
import { MOST_IN_FAMILY } from '../../domain/applications/application.js';
import { chapterFor, planOnSale, type Config } from '../../domain/config/config.js';
import { fieldsOf } from '../../domain/config/field.js';
import { trackOf, type Plan } from '../../domain/config/plan.js';
import { askedOn, missingFrom, withEdits } from '../../domain/people/field-values.js';
import { wholeName } from '../../domain/people/names.js';
import { Refusal, type Fault } from '../../domain/refusal.js';
import { checkMix, kindsOf, type SeatChoice } from '../../domain/seats/kinds.js';
import { refuseObstacle } from '../../domain/terms/obstacles.js';
import { renews, requireOnSaleTo } from '../../domain/terms/sale.js';
import type { NewApplicant } from '../applications/receive.js';
import { refusePilingUp } from '../dues/pay-due.js';
import type { AskedField } from '../members/fields.js';
import { householdOf } from '../members/household.js';
import { isSameName } from '../members/own-details.js';
import type { ApplicantDetails } from '../records/application.js';
import type { Reading } from '../records/ledger.js';
import type { Member } from '../records/member.js';
import { findMembership } from '../records/membership.js';
import { placePurchase } from '../terms/purchase.js';

export interface FamilyMember extends ApplicantDetails {
  /** A plan of their own. Without one, they take a seat. */
  plan?: string;
  /** The kind of seat, where the applicant's plan has several. */
  seat?: string;
}

export interface ApplicationRequest extends ApplicantDetails {
  plan: string;
  member?: string;
  email?: string;
  chapter?: string | null;
  quantity?: number;
  seats?: SeatChoice[];
  /** A form's blank row is null, so that a fault names the right one. */
  family?: (FamilyMember | null)[];
}

/** The fields that a form asks of someone on a plan. */
export function fieldsAskedOn(config: Config, planCode: string): AskedField[] {
  return askedOn(fieldsOf(config), [planCode]).filter(
    ({ asked, access }) => asked && access === 'edit',
  );
}

interface Asking {
  byStaff: boolean;
  /** Given only when whoever asks may know what is on record. */
  member: Member | null;
}

export async function checkApplication(
  reading: Reading,
  request: ApplicationRequest,
  { byStaff, member }: Asking,
): Promise<{ chapterCode: string | null; applicants: NewApplicant[] }> {
  const { config } = reading;
  const { quantity = 1, seats = [], family = [] } = request;
  const plan = planOnSale(config, request.plan);
  const chapterCode = chapterFor(config, plan, request.chapter);
  checkMix(plan, seats);
  const household = member ? await householdOf(reading, member.id) : [];
  const freeSeats = kindsOf(plan, quantity, seats).flatMap(({ plan: kind, count }) =>
    Array<string>(Math.min(count, MOST_IN_FAMILY)).fill(kind),
  );

  const faults: Fault[] = [];
  const names = [member?.name ?? nameIn(request)];
  const applicants: NewApplicant[] = [];
  for (const [index, person] of [request, ...family].entries()) {
    if (!person) continue;
    const path = index === 0 ? '' : `family[${index - 1}].`;
    const refuse = (field: string, message: string): number =>
      faults.push({ field: path + field, message });
    const { name, givenName, familyName, fields = {} } = person;
    const whole = nameIn(person);
    const known =
      index === 0 ? member : household.find((each) => isSameName(each.name, whole ?? ''));
    if (index > 0) {
      if (!whole) refuse('name', 'is required');
      else if (names.some((other) => isSameName(other, whole)))
        refuse('name', 'is also that of someone else here. Add to it to tell the two apart');
      names.push(whole);
    }

    const wanted = 'seat' in person ? person.seat : undefined;
    const seat = person.plan ? -1 : freeSeats.findIndex((kind) => kind === (wanted ?? kind));
    const planCode = person.plan ?? freeSeats[seat];
    if (!planCode) {
      refuse('plan', `is required, since ${plan.name} has no seat left for them`);
      continue;
    }
    if (seat >= 0) freeSeats.splice(seat, 1);
    else
      await requireBuyable(reading, planOnSale(config, planCode), chapterCode, {
        byStaff,
        member: known ?? null,
      });

    const asked = fieldsAskedOn(config, planCode);
    const given = Object.fromEntries(
      Object.entries(fields).filter(([, value]) => value !== null && value !== ''),
    );
    try {
      const values = withEdits({}, given, byStaff ? fieldsOf(config) : asked);
      for (const { code } of missingFrom({ ...(known?.fields as object), ...values }, asked))
        refuse(`fields.${code}`, 'is required');
      const details = { name, givenName, familyName, fields: values, locale: person.locale };
      applicants.push({
        planCode,
        details,
        seated: seat >= 0,
        ...(index === 0 && { quantity, seats }),
      });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      for (const { field, message } of error.faults) refuse(field, message);
    }
  }
  if (faults.length > 0) throw Refusal.malformed('invalid_request', faults);
  return { chapterCode, applicants };
}

function nameIn(person: ApplicantDetails): string | null {
  return person.name ?? wholeName(person);
}

async function requireBuyable(
  reading: Reading,
  plan: Plan,
  chapter: string | null,
  asking: Asking,
): Promise<void> {
  const { config, now } = reading;
  const memberId = asking.member?.id;
  const key = { track: trackOf(plan), chapterCode: plan.chapter ?? chapter };
  const held = (memberId && (await findMembership(reading, { ...key, memberId }))?.terms) || [];
  if (!asking.byStaff) requireOnSaleTo(plan, renews(config, plan, held, now));
  const purchase = placePurchase(reading, held, { plan, paidAt: now, quantity: 1 });
  if (typeof purchase === 'string') throw refuseObstacle(purchase);
  if (purchase.price === 0) refusePilingUp(plan, held, now);
}
