import type { VNode } from 'preact';
import { z } from 'zod';
import type { Values } from '../../../api/http/guard.js';
import { inWords } from '../../../domain/calendar.js';
import type { Plan } from '../../../domain/config/plan.js';
import { parseInput } from '../../../domain/fields.js';
import { lengthInWords, ticked } from '../../frame/inputs.js';
import { Field, Fields, Tick } from '../../parts/form.js';

const form = z.object({
  settle: lengthInWords.optional(),
  seatRenewalGap: lengthInWords.optional(),
  strict: ticked,
});

/** Nothing for a form that has none of these fields, so that the plan keeps what it has. */
export function finerPointsIn(typed: Values): object {
  return typed.finer
    ? { settle: undefined, seatRenewalGap: undefined, ...parseInput(form, typed) }
    : {};
}

export function FinerPoints({ plan }: { plan?: Plan }): VNode {
  return (
    <>
      <input type="hidden" name="finer" value="yes" />
      <Fields>
        <Field
          name="settle"
          label="Time for an automatic renewal to be paid"
          value={inWords(plan?.settle ?? 'P3D')}
          hint="Nobody is reminded or shut out meanwhile."
        />
        <Field
          name="seatRenewalGap"
          label="Seats carry over a gap of"
          value={inWords(plan?.seatRenewalGap ?? 'P0D')}
          hint="For a renewal that comes after a lapse."
        />
      </Fields>
      <Tick name="strict" label="Never include next year for late joiners" on={plan?.strict} />
    </>
  );
}
