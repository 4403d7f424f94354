// A page or a form's action is declared once, with who may use it. `serve.ts` does the rest.
import type { Request, Response } from 'express';
import type { VNode } from 'preact';
import type { Caller, Need } from '../../domain/callers/permissions.js';
import type { Subjects } from '../../ledger/callers/authorise.js';
import type { Reading, Work } from '../../ledger/records/ledger.js';
import type { Services } from '../../api/http/services.js';

/** Fields as they were typed. Blank ones are left out. */
export type Values = Record<string, string | undefined>;

export interface Visit {
  request: Request;
  response: Response;
  services: Services;
  /** `ANYONE` on an open page with nobody signed in. */
  caller: Caller;
  /** Sees only what the caller may. */
  reading: Reading;
  /** A parameter of the path. */
  param: (name: string) => string;
  query: Values;
  form: Values;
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

export interface Guarded {
  path: string;
  /** What the caller must be allowed, or `open` on purpose. */
  need: Need | 'open';
  /** What it names. Without this, it is closed to members and to staff limited to chapters. */
  about?: (visit: Visit) => Subjects;
  /** Requests are counted for each address: all of them, or those that find nothing. */
  limit?: 'links' | 'guesses';
}

export interface Page extends Guarded {
  method: 'get' | 'post';
  handle: (visit: Visit) => Promise<Answer> | Answer;
  /** The page that holds the form, shown again with what was typed when the form is refused. */
  on?: Page;
  /** The body is a file, which the handler reads by itself. */
  upload?: true;
  /** It needs no form of ours, such as for a mail program's one-click button. */
  provenByLink?: true;
}

export function page(guard: Guarded, handle: Page['handle']): Page {
  return { ...guard, method: 'get', handle };
}

export function action(
  guard: Guarded & Pick<Page, 'on' | 'upload' | 'provenByLink'>,
  handle: Page['handle'],
): Page {
  return { ...guard, method: 'post', handle };
}

export function address(path: string, query: Values): string {
  const given = Object.entries(query).filter((entry): entry is [string, string] => !!entry[1]);
  return given.length > 0 ? `${path}?${new URLSearchParams(given).toString()}` : path;
}
