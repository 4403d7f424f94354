import { z } from 'zod';
import { APPLICATION_STATES, MOST_IN_FAMILY } from '../../domain/applications/application.js';
import { planNamed } from '../../domain/config/config.js';
import { code, email, line, text } from '../../domain/fields.js';
import { pricedAt } from '../../domain/terms/price.js';
import { listApplications } from '../../ledger/applications/list-applications.js';
import { priceApplication, priceApplications } from '../../ledger/dues/bills.js';
import { apply } from '../../ledger/joining/apply.js';
import { approve, decline, withdraw } from '../../ledger/joining/decide.js';
import { findApplication, type Application } from '../../ledger/records/application.js';
import type { Reading } from '../../ledger/records/ledger.js';
import { aboutApplication, aboutFilters } from '../http/about.js';
import { idParams, memberName, paging, quantity, seatChoice } from '../http/inputs.js';
import { readRoute, writeRoute, type Route } from '../http/route.js';
import { applicationSchema, applicationView } from '../http/views/application.js';
import { listSchema, listView } from '../http/views/list.js';

const person = {
  name: line(200).optional(),
  givenName: line(100).optional(),
  familyName: line(100).optional(),
  fields: z.record(text(100), z.unknown()).optional().meta({ description: 'By code' }),
};

const decision = {
  method: 'post',
  scope: 'members:write',
  params: idParams,
  about: aboutApplication,
  body: z.strictObject({
    reason: text(1000).optional().meta({ description: 'Mailed to the applicant' }),
  }),
  result: applicationSchema,
} as const;

async function shown(
  reading: Reading,
  application: Application,
): Promise<z.input<typeof applicationSchema>> {
  return applicationView(await priceApplication(reading, application), reading.config);
}

export const applicationRoutes: Route[] = [
  writeRoute(
    {
      method: 'post',
      path: '/api/v1/applications',
      summary: 'Apply for a plan, for a member or a newcomer and their family. No link is mailed',
      scope: 'members:write',
      own: true,
      about: ({ body }) => ({ editedMember: body.member, email: body.email, place: body }),
      // A free plan gives a term at once.
      alsoNeeds: ({ body }, { config, now, viewer }) =>
        !viewer?.memberId &&
        [body, ...(body.family ?? [])].some(
          ({ plan }) => plan && pricedAt(planNamed(config, plan), now, config).price === 0,
        )
          ? 'terms:write'
          : undefined,
      body: z.strictObject({
        plan: code,
        member: memberName.optional(),
        email: email.optional(),
        ...person,
        chapter: code.nullable().optional(),
        quantity: quantity.optional(),
        seats: z.array(seatChoice).max(10).optional(),
        family: z
          .array(
            z.strictObject({
              ...person,
              plan: code
                .optional()
                .meta({ description: 'A plan of their own. Without one, they take a seat' }),
              seat: code
                .optional()
                .meta({ description: 'The kind of seat, if the plan has several' }),
            }),
          )
          .max(MOST_IN_FAMILY)
          .optional(),
      }),
      status: 201,
      result: applicationSchema,
    },
    async (change, { body, caller }) => shown(change, await apply(change, caller, body)),
  ),

  readRoute(
    {
      method: 'get',
      path: '/api/v1/applications',
      summary: 'List applications',
      scope: 'members:read',
      own: true,
      about: aboutFilters,
      query: z.strictObject({
        state: z.enum(APPLICATION_STATES).optional(),
        member: memberName.optional(),
        ...paging,
      }),
      result: listSchema(applicationSchema),
    },
    async (reading, { query }) => {
      const { data, nextCursor } = await listApplications(reading, query, query);
      return listView({ data: await priceApplications(reading, data), nextCursor }, (each) =>
        applicationView(each, reading.config),
      );
    },
  ),

  readRoute(
    {
      method: 'get',
      path: '/api/v1/applications/:id',
      summary: 'One application',
      scope: 'members:read',
      own: true,
      about: aboutApplication,
      params: idParams,
      result: applicationSchema,
    },
    async (reading, { params }) => shown(reading, await findApplication(reading, params.id)),
  ),

  writeRoute(
    {
      ...decision,
      path: '/api/v1/applications/:id/approve',
      summary: 'Approve an application, also one that was declined or has lapsed',
      alsoNeeds: () => 'terms:write',
    },
    async (change, { params, body }) =>
      shown(change, await approve(change, params.id, body.reason)),
  ),

  writeRoute(
    { ...decision, path: '/api/v1/applications/:id/decline', summary: 'Decline an application' },
    async (change, { params, body }) =>
      shown(change, await decline(change, params.id, body.reason)),
  ),

  writeRoute(
    {
      ...decision,
      path: '/api/v1/applications/:id/withdraw',
      summary: 'Withdraw an application. Nobody is mailed',
      own: true,
      body: z.strictObject({}),
    },
    async (change, { params }) => shown(change, await withdraw(change, params.id)),
  ),
];
