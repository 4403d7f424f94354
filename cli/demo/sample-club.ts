// A few hundred made-up members with two years of joining, renewing and lapsing behind them.
import { createHash } from 'node:crypto';
import type { Services } from '../../api/http/services.js';
import { ADMIN } from '../../domain/callers/permissions.js';
import { readConfig } from '../../domain/config-file/config-file.js';
import type { PersonName } from '../../domain/people/names.js';
import { addStaff } from '../../ledger/callers/staff.js';
import { applyConfig } from '../../ledger/config/apply-config.js';
import { finishConfig } from '../../ledger/config/finish-config.js';
import { createMember } from '../../ledger/members/create-member.js';
import { recordOfflinePayment } from '../../ledger/payments/record-offline-payment.js';
import type { Change } from '../../ledger/records/ledger.js';
import { rescheduleTermsOfPlans } from '../../ledger/records/reschedule-terms.js';
import type { StoredTerm } from '../../ledger/records/term.js';
import { seatMember } from '../../ledger/seats/claim-seat.js';
import { listSeats } from '../../ledger/seats/list-seats.js';
import { Past } from './past.js';
import { SAMPLE_CONFIG } from './sample-config.js';

export const TREASURER = 'treasurer@example.org';

const HOUSEHOLDS = 220;
const DAY_MS = 86_400_000;
const HISTORY_DAYS = 700;
const FIRST =
  'Amara Bo Carmen Dev Elif Farid Greta Hana Ivo June Kofi Lena Mateo Nia Oskar Priya Quinn Rosa Sami Tove Uma Vik Wen'.split(
    ' ',
  );
const LAST =
  'Alder Birch Cedar Elm Fern Hazel Heath Holly Ivy Juniper Larch Laurel Maple Moss Reed Rowan Sage Willow Yew'.split(
    ' ',
  );
const PLANS = [
  ...Array<string>(12).fill('annual'),
  ...Array<string>(4).fill('racing'),
  'family',
  'family',
  'junior',
  'junior',
];

/** From 0 to 1, and the same at every run. */
function chance(...seed: (string | number)[]): number {
  return createHash('sha256').update(seed.join()).digest().readUInt32BE() / 2 ** 32;
}

export async function openSampleClub(services: Services): Promise<void> {
  const founded = new Date(services.ledger.now().getTime() - (HISTORY_DAYS + 1) * DAY_MS);
  await new Past(services).ledgerAt(founded).writeAlone('sample', async (change) => {
    await applyConfig(change, readConfig(Buffer.from(SAMPLE_CONFIG)));
    await addStaff(change, ADMIN, {
      email: TREASURER,
      name: 'Sample Treasurer',
      role: 'owner',
      managesGrants: true,
    });
  });
  await finishConfig(services.ledger);
}

export async function fillSampleClub(
  services: Services,
  stopped: AbortSignal,
  households = HOUSEHOLDS,
): Promise<void> {
  const past = new Past(services);
  const today = services.ledger.now();
  for (let index = 0; index < households && !stopped.aborted; index += 1) {
    const plan =
      index % 70 === 33
        ? 'life'
        : (PLANS[Math.floor(chance(index, 'plan') * PLANS.length)] ?? 'annual');
    const joined = new Date(
      today.getTime() -
        ((HISTORY_DAYS * (households - index - chance(index, 'day'))) / households) * DAY_MS,
    );
    const order = await past.write(joined, (change) => household(change, index, plan));
    let paidAt: Date | null = joined;
    for (let year = 0; paidAt; year += 1) {
      const reference = `${chance(index, 'how') < 0.7 ? 'Transfer' : 'Cheque'} ${1000 + index * 3 + year}`;
      const term: StoredTerm | null = await past.write(paidAt, async (change) => {
        const bought = await recordOfflinePayment(change, { ...order, plan, reference });
        if (plan === 'family' && year === 0 && bought.termId)
          await seatFamily(change, index, bought.termId);
        return bought.term;
      });
      const next: number =
        term?.endsAt && chance(index, year, 'stays') < 0.8
          ? term.endsAt.getTime() + (chance(index, year, 'when') * 50 - 32) * DAY_MS
          : Infinity;
      paidAt = next < today.getTime() ? new Date(next) : null;
      if (term) await past.liveThrough(term.id, paidAt ?? today);
    }
  }
}

/** Gives every open term its workflow. */
export function wakeSampleClub({ ledger }: Services): Promise<void> {
  return ledger.write('sample', (change) =>
    rescheduleTermsOfPlans(
      change,
      change.config.plans.map(({ code }) => code),
    ),
  );
}

async function household(
  change: Change,
  index: number,
  plan: string,
): Promise<{ member: string; payer: string; chapter: string }> {
  const name = nameAt(index, 0);
  const adult = await createMember(
    change,
    {
      ...name,
      email: `${name.givenName}.${name.familyName}@example.org`.toLowerCase(),
      // A range that is kept for fiction.
      fields: { phone: `(415) 555-01${String(index % 100).padStart(2, '0')}` },
    },
    'Sample data',
  );
  const holder =
    plan === 'junior'
      ? await createMember(change, { ...nameAt(index, 1), contact: adult.id }, 'Sample data')
      : adult;
  return {
    member: holder.id,
    payer: adult.id,
    chapter: chance(index, 'chapter') < 0.6 ? 'north' : 'south',
  };
}

async function seatFamily(change: Change, index: number, term: string): Promise<void> {
  const { data: seats } = await listSeats(change, { term }, { limit: 2 });
  for (const [place, seat] of seats.entries()) {
    await seatMember(
      change,
      seat.id,
      (
        await createMember(
          change,
          { ...nameAt(index, place + 1), contact: seat.term.memberId },
          'Sample data',
        )
      ).id,
    );
  }
}

// The two lists have no common factor in their lengths, so no two households share a name.
function nameAt(index: number, relative: number): Partial<PersonName> {
  return {
    givenName: FIRST[(index + relative * 7) % FIRST.length],
    familyName: LAST[index % LAST.length],
  };
}
