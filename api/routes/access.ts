import { z } from 'zod';
import { code, line, moment } from '../../domain/fields.js';
import type { AccessQuestion } from '../../domain/groups/answer.js';
import { readAccess, readAccessOfMany } from '../../ledger/access/read-access.js';
import { judgedAt } from '../../ledger/terms/list-terms.js';
import { aboutMember } from '../http/about.js';
import { chapterFilter, memberName, memberParams } from '../http/inputs.js';
import { route, type Call, type Route } from '../http/route.js';
import { accessSchema, accessView } from '../http/views/access.js';

const question = z.strictObject({
  at: moment.optional(),
  chapter: chapterFilter.optional(),
  group: code.optional(),
  permission: line(100).optional(),
});

export const accessRoutes: Route[] = [
  route(
    {
      method: 'get',
      path: '/api/v1/members/:member/access',
      summary: 'Whether someone is a member, is in a group or may do something, at any instant',
      params: memberParams,
      query: question,
      scope: 'access:read',
      own: true,
      about: aboutMember,
      busy: true,
      result: accessSchema,
    },
    async (call) =>
      accessView(
        await readAccess(call.services.ledger, call.params.member, await asked(call, call.query)),
      ),
  ),

  route(
    {
      method: 'post',
      path: '/api/v1/access',
      summary: 'The same for many members at once. A name that is not known gets null',
      body: question.extend({ members: z.array(memberName).min(1).max(500) }),
      scope: 'access:read',
      about: ({ body }) => ({ member: body.members }),
      busy: true,
      result: z.object({
        data: z.array(z.object({ member: z.string(), access: accessSchema.nullable() })),
      }),
    },
    async (call) => {
      const { members } = call.body;
      const all = await readAccessOfMany(
        call.services.ledger,
        members,
        await asked(call, call.body),
      );
      return {
        data: members.map((member, index) => ({
          member,
          access: all[index] ? accessView(all[index]) : null,
        })),
      };
    },
  ),
];

async function asked(
  { services: { ledger }, caller }: Call,
  { at, chapter, group, permission }: z.output<typeof question>,
): Promise<AccessQuestion> {
  return {
    // Only a bare day needs the configuration, for its time zone.
    at: typeof at === 'string' ? judgedAt(await ledger.read(), { at }) : (at ?? ledger.now()),
    chapters: chapter
      ? (caller.chapters?.filter((each) => each === chapter) ?? [chapter])
      : caller.chapters,
    group,
    permission,
  };
}
