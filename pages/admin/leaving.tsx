// A member who has resigned, died or been removed, on their page.
import type { VNode } from 'preact';
import { asLabel } from '../../domain/words.js';
import { LEAVING_REASONS, type Member } from '../../ledger/records/member.js';
import type { StoredTerm } from '../../ledger/records/term.js';
import { may, usePage } from '../frame/context.js';
import { Note } from '../parts/blocks.js';
import { Field, Fields } from '../parts/form.js';
import { named, OnDay } from '../parts/values.js';
import { PreviewForm, Why } from './previewed.js';

/** `terms` come latest first. */
export function HasLeft({
  member: { left, leftAt },
  terms,
}: {
  member: Member;
  terms: StoredTerm[];
}): VNode | null {
  const { config, caller } = usePage();
  if (!left || !leftAt) return null;
  const toPassOn = terms.filter(
    (term) =>
      term === terms.find(({ membershipId }) => membershipId === term.membershipId) &&
      (!term.cutoffAt || term.cutoffAt > leftAt),
  );
  return (
    <Note tone="info">
      {asLabel(left)}, as recorded on <OnDay day={leftAt} />. They get no mail and are not billed.
      {left === 'deceased' &&
        may(caller, 'terms:write') &&
        toPassOn.map(({ id, planCode }) => (
          <p>
            If someone is to keep it,{' '}
            <a href={`/admin/terms/${id}?open=transfer`}>
              pass the {named(config.plans, planCode)} membership on
            </a>
            .
          </p>
        ))}
    </Note>
  );
}

export function LeavingForm({ member }: { member: Member }): VNode {
  const path = `/admin/members/${member.id}`;
  if (member.left)
    return (
      <PreviewForm
        title="Undo their leaving"
        path={`${path}/undo-leaving`}
        submit="Preview the undoing"
      >
        <Why />
      </PreviewForm>
    );
  return (
    <PreviewForm
      title="Resigned, deceased or removed"
      path={`${path}/leave`}
      submit="Preview their leaving"
    >
      <Fields>
        <Field
          name="reason"
          label="What happened"
          options={LEAVING_REASONS.map((reason) => [reason, asLabel(reason)] as const)}
        />
        <Field
          name="endAccess"
          label="Their paid time"
          options={[
            ['', 'As is usual'],
            ['false', 'Runs to its end'],
            ['true', 'Ends now'],
          ]}
          hint="Usually it runs on after a resignation, or for a family after a death. Otherwise it ends."
        />
        <Why name="note" />
      </Fields>
    </PreviewForm>
  );
}
