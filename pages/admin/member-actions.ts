import { z } from 'zod';
import { code, line, parseInput } from '../../domain/fields.js';
import type { Scope } from '../../domain/callers/permissions.js';
import { assignGroup, endAssignment } from '../../ledger/groups/assignments.js';
import { eraseMember } from '../../ledger/people/erase-member.js';
import { findMember } from '../../ledger/records/member.js';
import { exportMember } from '../../ledger/people/export-member.js';
import { mergeMembers } from '../../ledger/people/merge-members.js';
import { updateMember } from '../../ledger/members/update-member.js';
import { reason } from '../../api/http/inputs.js';
import { memberDataView } from '../../api/http/views/member-data.js';
import { action, page, type Guarded, type Page, type Redirect, type Visit } from '../frame/page.js';
import { memberNamedIn } from './find-by-typing.js';
import { memberPage } from './member.js';
import { memberIn } from './members.js';

const whole: Guarded['about'] = ({ param }) => ({ wholeMember: param('id') });

function onMember(
  suffix: string,
  scope: Scope,
  about: Guarded['about'],
  work: (visit: Visit, id: string) => Promise<string>,
): Page {
  return action(
    { path: `/admin/members/:id${suffix}`, need: { scope }, about, on: memberPage },
    async (visit): Promise<Redirect> => {
      const { id } = await findMember(visit.reading, visit.param('id'));
      return { to: `/admin/members/${id}`, notice: await work(visit, id) };
    },
  );
}

export const memberPages: Page[] = [
  memberPage,

  onMember('', 'members:write', whole, async ({ form, write }, id) => {
    await write(async (change) => {
      const { mailStop } = await findMember(change, id);
      // Left as it is, the box keeps the reason why mail was stopped.
      const stop =
        !form.reminders === !!mailStop
          ? {}
          : { mailStop: form.reminders ? null : ('opted-out' as const) };
      return updateMember(change, id, { ...memberIn(form), ...stop });
    });
    return 'The details were saved.';
  }),

  onMember('/merge', 'members:write', whole, async (visit, survivor) => {
    const { id: duplicate } = await memberNamedIn(visit, 'duplicate', 'wholeMember');
    await visit.write((change) => mergeMembers(change, { survivor, duplicate }));
    return 'The two records are now one.';
  }),

  onMember('/erase', 'members:erase', whole, async ({ form, write }, id) => {
    parseInput(z.object({ sure: line(10) }), form);
    await write((change) => eraseMember(change, id));
    return 'Their personal data was erased.';
  }),

  onMember(
    '/groups',
    'groups:write',
    ({ param }) => ({ member: param('id') }),
    async ({ form, write }, member) => {
      await write((change) =>
        assignGroup(change, { ...parseInput(z.object({ group: code, reason }), form), member }),
      );
      return 'They are in the group until you remove them.';
    },
  ),

  onMember(
    '/groups/end',
    'groups:write',
    ({ form }) => ({ assignment: form.assignment ?? '' }),
    async ({ form, write }) => {
      await write((change) => endAssignment(change, form.assignment ?? ''));
      return 'That reason to be in the group has ended.';
    },
  ),

  page(
    { path: '/admin/members/:id/data.json', need: { scope: 'exports:read' }, about: whole },
    async ({ reading, param, response }) => {
      response
        .attachment('member.json')
        .json(memberDataView(await exportMember(reading, param('id')), reading.now));
      return null;
    },
  ),
];
