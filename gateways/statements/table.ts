import type { StatementHints } from '../../domain/statements/statement.js';
import { notAStatement, type WrittenLines } from '../../domain/statements/written-lines.js';

export function readTable(path: string, hints: StatementHints, found: WrittenLines): Promise<void> {
  void [path, hints, found];
  return Promise.reject(notAStatement('a table, which cannot be read yet'));
}
