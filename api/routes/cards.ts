import { z } from 'zod';
import { dayOf } from '../../domain/calendar.js';
import { cardOf, replaceCard, type MembershipCard } from '../../ledger/members/cards.js';
import type { Reading } from '../../ledger/records/ledger.js';
import { aboutOwnOrHousehold } from '../http/about.js';
import { memberParams } from '../http/inputs.js';
import { route, writeRoute, type Route } from '../http/route.js';

const cardSchema = z
  .object({
    name: z.string().nullable(),
    number: z.int(),
    active: z.boolean(),
    plans: z.array(z.string()),
    paidUntil: z.iso
      .date()
      .nullable()
      .meta({ description: 'Included. Null for life, and when not active' }),
    url: z.string().meta({ description: 'What the QR code holds' }),
  })
  .meta({ id: 'Card' });

function cardView(
  { config }: Reading,
  publicUrl: string,
  { member, facts, path }: MembershipCard,
): z.input<typeof cardSchema> {
  const { timeZone } = config.organisation;
  return {
    name: member.name,
    number: member.number,
    active: facts !== null,
    plans: facts?.plans ?? [],
    paidUntil: facts?.endsAt ? dayOf(new Date(facts.endsAt.getTime() - 1), timeZone) : null,
    url: publicUrl + path,
  };
}

const onCard = {
  params: memberParams,
  own: true,
  about: aboutOwnOrHousehold,
  result: cardSchema,
} as const;

export const cardRoutes: Route[] = [
  route(
    {
      ...onCard,
      method: 'get',
      path: '/api/v1/members/:member/card',
      summary: "What a member's card shows",
      scope: 'members:read',
    },
    ({ services: { ledger, publicUrl }, caller, params }) =>
      ledger.write(caller.actor, async (change) =>
        cardView(change, publicUrl, await cardOf(change, params.member)),
      ),
  ),

  writeRoute(
    {
      ...onCard,
      method: 'post',
      path: '/api/v1/members/:member/card/replace',
      summary: 'Give the card a new code, so that the old one stops working',
      scope: 'members:write',
    },
    async (change, { services, params }) =>
      cardView(change, services.publicUrl, await replaceCard(change, params.member)),
  ),
];
