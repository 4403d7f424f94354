import { z } from 'zod';
import { mod97 } from '../check-digits.js';
import { line } from '../fields.js';

const unspaced = (value: string): string => value.replace(/\s/g, '').toUpperCase();

export const bankSchema = z
  .strictObject({
    // An EPC code has room for no more.
    name: line(70),
    iban: line(50)
      .overwrite(unspaced)
      .refine(
        (value) => /^[A-Z]{2}\d\d[A-Z\d]{11,30}$/.test(value) && mod97(value) === 1,
        'must be an IBAN, and this one fails its check. Look for a mistyped character',
      )
      .optional(),
    bic: line(20)
      .overwrite(unspaced)
      .regex(/^[A-Z]{6}[A-Z\d]{2}([A-Z\d]{3})?$/, 'must be a BIC of 8 or 11 characters')
      .optional(),
    sortCode: line(20)
      .regex(/^\d[\d -]*\d$/, 'must be digits, such as 20-00-00')
      .optional(),
    account: line(34)
      .regex(/^\d[\d -]*\d$/, 'must be digits')
      .optional(),
  })
  .refine(({ iban, account }) => iban ?? account, {
    path: ['iban'],
    error: 'is required, unless there is a sort code and an account',
  })
  .refine(({ sortCode, account }) => !sortCode === !account, {
    path: ['account'],
    error: 'must be given together with a sort code',
  });

export type Bank = z.output<typeof bankSchema>;
