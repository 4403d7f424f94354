import { z } from 'zod';
import { id } from '../../api/http/inputs.js';
import { createMember } from '../../ledger/members/create-member.js';
import { findMember } from '../../ledger/records/member.js';
import { action, page, type Page } from '../frame/page.js';
import { Card } from '../parts/blocks.js';
import { Form } from '../parts/form.js';
import { Console } from '../parts/layouts.js';
import { MemberFields, memberIn } from './member-form.js';

const adding = {
  path: '/admin/members/new',
  scope: 'members:write',
} as const;
const add = page(
  {
    ...adding,
    query: z.object({ contact: id.optional() }),
    about: ({ query }) => ({ member: query.contact }),
  },
  async ({ reading, query }) => (
    <Console title="Add a member" lead="Then record their payment, or give them a term by hand.">
      <Card>
        <Form action={adding.path} submit="Add the member">
          <MemberFields contact={query.contact ? await findMember(reading, query.contact) : null} />
        </Form>
      </Card>
    </Console>
  ),
);

export const newMemberPages: Page[] = [
  add,
  action(
    {
      ...adding,
      body: memberIn,
      about: ({ body }) => ({ wholeMember: body.contact ?? undefined }),
      on: add,
    },
    async ({ body, write }) => {
      const { id } = await write((change) => createMember(change, body));
      return { to: `/admin/members/${id}`, notice: 'The member was added.' };
    },
  ),
];
