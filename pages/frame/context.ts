// What every part of a page may need, so that it is not passed down by hand.
import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { Values } from '../../api/http/guard.js';
import type { Problem } from '../../api/http/problem.js';
import { isLimited, type Caller, type Scope } from '../../domain/callers/permissions.js';
import type { Config } from '../../domain/config/config.js';
import type { PageLanguage } from './language.js';

/** A form that was sent and is being shown again. */
export interface Sent {
  action: string;
  values: Values;
  problem: Problem | null;
}

export interface PageContext extends PageLanguage {
  config: Config;
  now: Date;
  caller: Caller;
  path: string;
  query: Values;
  formToken: string;
  notice?: string;
  sent?: Sent;
}

export const CurrentPage = createContext<PageContext | null>(null);

export function usePage(): PageContext {
  const context = useContext(CurrentPage);
  if (!context) throw new Error('A page was drawn with no context');
  return context;
}

/** For leaving out what would be refused. The action still checks for itself. */
export function may(caller: Caller, scope: Scope): boolean {
  return caller.scopes.includes(scope);
}

export function mayEverywhere(caller: Caller, scope: Scope): boolean {
  return may(caller, scope) && !isLimited(caller);
}
