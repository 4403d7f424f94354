// Fields that the forms for payments and terms share.
import type { VNode } from 'preact';
import { METHODS } from '../../ledger/records/payment.js';
import { usePage } from '../frame/context.js';
import { choices, Field } from '../parts/form.js';

export const WHO = 'Their email, member number or whole name.';

export function MethodField({ value }: { value?: string | null }): VNode {
  return (
    <Field
      name="method"
      label="Method"
      value={value}
      options={[['', 'Not said'], ...Object.entries(METHODS)]}
    />
  );
}

export function ChapterField({
  value,
  none = 'The usual one, if any',
}: {
  value?: string | null;
  none?: string;
}): VNode | null {
  const { config, caller } = usePage();
  const chapters = config.chapters.filter(
    (chapter) => caller.chapters?.includes(chapter.code) ?? true,
  );
  return chapters.length > 0 ? (
    <Field
      name="chapter"
      label="Chapter"
      value={value}
      options={choices(chapters, caller.chapters ? undefined : none)}
    />
  ) : null;
}
