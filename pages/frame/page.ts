// A page or a form's action is declared once, with who may use it. `serve.tsx` does the rest.
import type { Response } from 'express';
import type { VNode } from 'preact';
import {
  admit,
  type Admission,
  type Guard,
  type Input,
  type Values,
} from '../../api/http/guard.js';
import type { Services } from '../../api/http/services.js';
import type { Caller } from '../../domain/callers/permissions.js';
import type { Translator } from '../../domain/languages/translator.js';
import type { Reading, Work } from '../../ledger/records/ledger.js';
import type { Cookies } from './cookies.js';

/** What a handler works with, besides its parsed input. The request itself is kept from it. */
export interface Visit {
  response: Response;
  cookies: Cookies;
  services: Services;
  /** `ANYONE` on an open page with nobody signed in. */
  caller: Caller;
  /** Sees only what the caller may. */
  reading: Reading;
  /** Words and formats for whoever is looking. */
  t: Translator;
  /** The page is being shown again, because its form was refused. */
  refused: boolean;
  /** The same for each sending of one form. */
  once?: string;
  /** One transaction. If the same form is sent twice, as by a double click, it runs once. */
  write: <Result>(work: Work<Result>) => Promise<Result>;
}

export interface Redirect {
  to: string;
  /** Shown once, on the next page. */
  notice?: string;
}

/** Null when the handler has answered by itself. */
export type Answer = VNode | Redirect | null;

interface Place {
  /** Where it has a `:secret`, wrong guesses are counted. */
  path: string;
}

interface FormOptions {
  /** The page that holds the form, shown again with what was typed when the form is refused. */
  on?: Page;
  /** The fields of the form that `on` is then given as its query. */
  keeps?: string[];
  /** The form has a file, which is `file` in the body. */
  upload?: true;
  /** It needs no form of ours, such as for a mail program's one-click button. */
  provenByLink?: true;
  /** What it lets a stranger cause, for which each visitor's requests are counted. */
  costs?: 'letter' | 'checkout';
}

export type Page = Admission &
  Place &
  FormOptions & {
    method: 'get' | 'post';
    run(visit: Visit, sent: Input): Promise<Answer>;
  };

type Maker<Options> = <Params = object, Query = object, Body = object>(
  spec: Guard<Params, Query, Body> & Place & Options,
  handle: (visit: Visit & NoInfer<Input<Params, Query, Body>>) => Promise<Answer> | Answer,
) => Page;

const maker =
  (method: Page['method']): Maker<unknown> =>
  (spec, handle) => ({
    ...spec,
    method,
    run: async (visit, sent) =>
      handle({ ...visit, ...(await admit(visit.services.ledger, visit.caller, spec, sent)) }),
  });

export const page: Maker<{ body?: never }> = maker('get');

/** What a form posts to. It has no query, so a field can come from only one place. */
export const action: Maker<FormOptions & { query?: never }> = maker('post');

export function address(path: string, query: Values): string {
  const given = Object.entries(query).filter((entry): entry is [string, string] => !!entry[1]);
  return given.length > 0 ? `${path}?${new URLSearchParams(given).toString()}` : path;
}

export const FOR_MEMBERS = { scope: 'self', own: true } as const;
