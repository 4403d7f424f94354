// A change that is shown before it is saved. Both steps pass the same guard and run the same work.
import type { ComponentChildren, VNode } from 'preact';
import type { Guard, Input, Values } from '../../api/http/guard.js';
import { preview } from '../../ledger/corrections/preview.js';
import type { Work } from '../../ledger/records/ledger.js';
import { usePage } from '../frame/context.js';
import { action, type Page, type Redirect, type Visit } from '../frame/page.js';
import { Card, Fold } from '../parts/blocks.js';
import { Confirmation, Field, Form } from '../parts/form.js';
import { Console } from '../parts/layouts.js';
import { effectsOf } from './effects.js';

export interface Proposal<Result> {
  /** The heading of the preview. */
  question: string;
  submit: string;
  work: Work<Result>;
  /** What the change means, beyond its dates, mail and credit. */
  explain?: (result: Result) => ComponentChildren | Promise<ComponentChildren>;
  /** A notice for the page that the form is on, or another place to go. */
  done: (result: Result) => string | Redirect;
}

export type Proposing = Visit & { dryRun: boolean };

/** `path` saves the change, and `path/preview` shows it. */
export function previewed<Params, Body, Result>(
  spec: Guard<Params, object, Body> & {
    path: string;
    previewPath?: string;
    on: Page;
    query?: never;
  },
  propose: (
    visit: Proposing & NoInfer<Input<Params, object, Body>>,
  ) => Proposal<Result> | Promise<Proposal<Result>>,
): Page[] {
  const { path, on, previewPath = `${path}/preview` } = spec;
  return [
    action<Params, object, Body>({ ...spec, path: previewPath }, async (visit) => {
      const { question, submit, work, explain } = await propose({ ...visit, dryRun: true });
      const made = await preview(visit.services.ledger, visit.caller, work);
      return (
        <Console title={question} lead="Not saved yet: this is what would change.">
          <Card>
            {await explain?.(made.result)}
            {await effectsOf(visit.reading, made)}
            <Confirmation
              action={filledIn(path, visit.params)}
              submit={submit}
              back={filledIn(on.path, visit.params)}
            />
          </Card>
        </Console>
      );
    }),
    action<Params, object, Body>(spec, async (visit) => {
      const { work, done } = await propose({ ...visit, dryRun: false });
      const next = done(await visit.write(work));
      return typeof next === 'string'
        ? { to: filledIn(on.path, visit.params), notice: next }
        : next;
    }),
  ];
}

function filledIn(path: string, params: unknown): string {
  return path.replace(/:(\w+)/g, (_, name: string) =>
    encodeURIComponent((params as Values)[name] ?? ''),
  );
}

interface PreviewFormProps {
  title: string;
  /** The address that saves the change. A link opens the form with `?open=` and its last part. */
  path: string;
  submit: string;
  hidden?: Values;
  children?: ComponentChildren;
}

/** The folded form of a `previewed` change. */
export function PreviewForm({ title, path, submit, hidden, children }: PreviewFormProps): VNode {
  const { open } = usePage().query;
  return (
    <Fold title={title} action={`${path}/preview`} open={path.endsWith(`/${open}`)}>
      <Form action={`${path}/preview`} submit={submit} hidden={hidden}>
        {children}
      </Form>
    </Fold>
  );
}

export function Why({ name = 'reason' }: { name?: string }): VNode {
  return <Field name={name} label="Why" hint="Kept in the history." />;
}
