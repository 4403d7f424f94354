import { z } from 'zod';
import { aboutMemberEdit, aboutWholeMember } from '../../api/http/about.js';
import { flag, memberParams, reason } from '../../api/http/inputs.js';
import { memberDataView } from '../../api/http/views/member-data.js';
import { code, line } from '../../domain/fields.js';
import { leave, undoLeaving } from '../../ledger/corrections/leave.js';
import { assignGroup, endAssignment } from '../../ledger/groups/assignments.js';
import { householdOf } from '../../ledger/members/household.js';
import { updateMember } from '../../ledger/members/update-member.js';
import { eraseMember } from '../../ledger/people/erase-member.js';
import { exportMember } from '../../ledger/people/export-member.js';
import { mergeMembers } from '../../ledger/people/merge-members.js';
import { findMember, isGone, LEAVING_REASONS, type Member } from '../../ledger/records/member.js';
import { nameOf } from '../../ledger/reports/names.js';
import { action, page, type Page, type Redirect } from '../frame/page.js';
import { memberNamedIn } from './find-by-typing.js';
import { memberIn } from './member-form.js';
import { memberPage } from './member.js';
import { previewed } from './previewed.js';

const path = '/admin/members/:member';
const onMember = { params: memberParams, about: aboutWholeMember, on: memberPage };

const onLeaving = {
  ...onMember,
  scope: 'members:write',
  // It cancels terms, or restores them.
  alsoNeeds: () => 'terms:write' as const,
} as const;

function backTo(id: string, notice: string): Redirect {
  return { to: `/admin/members/${id}`, notice };
}

export const memberPages: Page[] = [
  memberPage,

  action(
    {
      ...onMember,
      path,
      scope: 'members:write',
      body: async (typed, reading) => ({
        ...(await memberIn(typed, reading)),
        reminders: !!typed.reminders,
        // A form that is older than an opt-out must not undo it.
        announcements:
          typed.hadAnnouncements === String(!typed.announcements)
            ? !!typed.announcements
            : undefined,
      }),
      about: aboutMemberEdit,
    },
    async ({ params, body: { reminders, ...details }, write }) => {
      const { id } = await write(async (change) => {
        const { mailStop } = await findMember(change, params.member);
        // Left as it is, the box keeps the reason why mail was stopped.
        const stop =
          reminders === !mailStop ? {} : { mailStop: reminders ? null : ('opted-out' as const) };
        return updateMember(change, params.member, { ...details, ...stop });
      });
      return backTo(id, 'The details were saved.');
    },
  ),

  ...previewed(
    {
      ...onLeaving,
      path: `${path}/leave`,
      body: z.object({ reason: z.enum(LEAVING_REASONS), endAccess: flag.optional(), note: reason }),
    },
    ({ params, body, reading }) => ({
      question: `Record them as ${body.reason}?`,
      submit: 'Record their leaving',
      work: (change) => leave(change, params.member, body),
      explain: async (member: Member) => (
        <p>
          {nameOf(member)} gets no more mail and is not billed again. No money is refunded.{' '}
          {(body.endAccess ?? body.reason !== 'resigned') &&
            'They lose any seat that others gave them, and any group that staff put them in.'}{' '}
          {isGone(member) &&
            (await householdOf(reading, member.id)).length > 0 &&
            'Give their household another contact, or its mail goes to nobody.'}
        </p>
      ),
      done: () => 'Their leaving is on record. You can undo this.',
    }),
  ),

  ...previewed(
    { ...onLeaving, path: `${path}/undo-leaving`, body: z.object({ reason }) },
    ({ params, body }) => ({
      question: 'Undo their leaving?',
      submit: 'Undo their leaving',
      work: (change) => undoLeaving(change, params.member, body),
      explain: (member: Member) => (
        <p>
          {nameOf(member)} gets back the terms, seats, groups and auto-renewal that leaving ended,
          as far as they are still there.
        </p>
      ),
      done: () => 'Their leaving was undone.',
    }),
  ),

  action(
    {
      ...onMember,
      path: `${path}/merge`,
      scope: 'members:write',
      body: (typed, reading) => memberNamedIn(reading, typed, 'duplicate'),
      about: ({ params, body }) => ({ wholeMember: [params.member, body.id] }),
    },
    async ({ params, body, write }) => {
      const { id } = await write((change) =>
        mergeMembers(change, { survivor: params.member, duplicate: body.id }),
      );
      return backTo(id, 'The two records are now one.');
    },
  ),

  action(
    {
      ...onMember,
      path: `${path}/erase`,
      scope: 'members:erase',
      body: z.object({ sure: line(10) }),
    },
    async ({ params, write }) => {
      const { id } = await write((change) => eraseMember(change, params.member));
      return backTo(id, 'Their personal data was erased.');
    },
  ),

  action(
    {
      path: `${path}/groups`,
      scope: 'groups:write',
      params: memberParams,
      body: z.object({ group: code, reason }),

      on: memberPage,
    },
    async ({ params, body, write }) => {
      const { memberId } = await write((change) => assignGroup(change, { ...body, ...params }));
      return backTo(memberId, 'They are in the group until you remove them.');
    },
  ),

  action(
    {
      path: `${path}/groups/end`,
      scope: 'groups:write',
      body: z.object({ assignment: line(255) }),

      on: memberPage,
    },
    async ({ body, write }) => {
      const { memberId } = await write((change) => endAssignment(change, body.assignment));
      return backTo(memberId, 'That reason to be in the group has ended.');
    },
  ),

  page(
    {
      path: `${path}/data.json`,
      scope: 'exports:read',
      params: memberParams,
      about: aboutWholeMember,
    },
    async ({ reading, params, response }) => {
      response
        .attachment('member.json')
        .json(memberDataView(await exportMember(reading, params.member), reading));
      return null;
    },
  ),
];
