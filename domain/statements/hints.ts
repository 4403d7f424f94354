import { line } from '../fields.js';

const ROLES = ['date', 'amount', 'in', 'out', 'text', 'party'] as const;

/** `date=Day;in=Credit` names the headers of a bank's file. */
export const statementColumns = line(1000)
  .transform((written) =>
    Object.fromEntries(
      written
        .split(';')
        .filter((each) => each.trim())
        .map(
          (each) =>
            [
              each.split('=')[0]?.trim().toLowerCase() ?? '',
              each.slice(each.indexOf('=') + 1).trim(),
            ] as const,
        ),
    ),
  )
  .refine(
    (columns) => Object.keys(columns).every((role) => ROLES.some((known) => known === role)),
    `must be written like date=Day;in=Credit, with any of: ${ROLES.join(', ')}`,
  );
