// What the lists of the configuration share: a new entry's code, removing one, and their order.
import type { VNode } from 'preact';
import { BUILT_IN_FIELDS } from '../../../domain/config/field.js';
import { Refusal } from '../../../domain/refusal.js';
import { codeFor } from '../../../domain/words.js';
import { mayEverywhere, usePage } from '../../frame/context.js';
import { codeParams } from '../../frame/inputs.js';
import { action, type Page } from '../../frame/page.js';
import { Fold } from '../../parts/blocks.js';
import { Button, Field } from '../../parts/form.js';
import { editConfig, EDITING } from './edit-config.js';

export function CodeField(): VNode {
  return (
    <Field
      name="newCode"
      label="Code"
      hint="What files and other systems call a new one, for good. Blank: made from its name."
    />
  );
}

/** A code that was `once` in use is given only when it is typed. */
export function codeOfNew(
  typed: string | undefined,
  name: string | undefined,
  taken: { code: string }[],
  once: { code: string }[] = [],
): string {
  if (taken.some(({ code }) => code === typed))
    throw Refusal.field('code_taken', 'newCode', `"${typed}" is taken`);
  return typed ?? codeFor(name ?? '', [...taken, ...once]);
}

export function isBuiltInField({ code }: { code: string }): boolean {
  return BUILT_IN_FIELDS.some((each) => each.code === code);
}

/** Folded, so that it takes two clicks. */
export function Remove({
  what,
  path,
  children,
}: {
  what: string;
  path: string;
  children: string;
}): VNode | null {
  if (!mayEverywhere(usePage().caller, 'config:write')) return null;
  return (
    <Fold title={`Remove this ${what}`}>
      <p>{children}</p>
      <Button action={`${path}/remove`} look="danger">
        Remove the {what}
      </Button>
    </Fold>
  );
}

/** `list` is the page's path. */
export function MoveUp({ list, code }: { list: string; code: string }): VNode {
  return <Button action={`${list}/${code}/up`}>Move up</Button>;
}

export function moveUpAction(list: 'plans' | 'fields' | 'chapters', on: Page): Page {
  return action(
    { path: `${on.path}/:code/up`, ...EDITING, params: codeParams, on },
    async (visit) => {
      await editConfig(visit, (config) => {
        const entries: { code: string }[] = config[list];
        const at = entries.findIndex(({ code }) => code === visit.params.code);
        // Built-in fields come first, wherever their entries stand.
        const to = entries.findLastIndex(
          (entry, index) => index < at && !(list === 'fields' && isBuiltInField(entry)),
        );
        const moved = entries[at];
        return moved && to >= 0 ? { [list]: entries.toSpliced(at, 1).toSpliced(to, 0, moved) } : {};
      });
      return { to: on.path };
    },
  );
}
