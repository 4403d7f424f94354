/** Why a request was turned down, in the terms that a caller acts on. */
export type RefusalKind =
  'malformed' | 'forbidden' | 'missing' | 'conflict' | 'against-rules' | 'too-often';

export interface Fault {
  /** The path of the value at fault, such as `plans[1].term.length`. */
  field: string;
  message: string;
  line?: number;
}

/** The one way in which the rules say no. `code` is stable; the message is for people. */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  constructor(
    readonly kind: RefusalKind,
    readonly code: string,
    message: string,
    readonly faults: Fault[] = [],
  ) {
    super(message);
  }

  static missing(what: string, name: string): Refusal {
    const code = `${what.toLowerCase().replaceAll(' ', '_')}_not_found`;
    return new Refusal('missing', code, `There is no ${what} "${name.slice(0, 100)}".`);
  }

  static field(code: string, field: string, message: string): Refusal {
    return new Refusal('against-rules', code, `${field}: ${message}`, [{ field, message }]);
  }

  static malformed(code: string, faults: Fault[]): Refusal {
    const shown = faults.slice(0, 20);
    const lines = shown.map(({ field, message, line }) =>
      [line && `Line ${line}`, field, message].filter(Boolean).join(': '),
    );
    return new Refusal('malformed', code, lines.join('\n'), shown);
  }
}

/** For a caller to whom a refusal is an answer too. */
export function orRefusal<Result>(attempt: Promise<Result>): Promise<Result | Refusal> {
  return attempt.catch((error: unknown) => {
    if (error instanceof Refusal) return error;
    throw error;
  });
}
