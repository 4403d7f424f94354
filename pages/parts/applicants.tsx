// The people of an application: asked for in a form, read back from it, and shown.
import type { VNode } from 'preact';
import { z } from 'zod';
import type { Values } from '../../api/http/guard.js';
import { MOST_IN_FAMILY } from '../../domain/applications/application.js';
import { planNamed, type Config } from '../../domain/config/config.js';
import type { Plan } from '../../domain/config/plan.js';
import { line, parseInput } from '../../domain/fields.js';
import { fromText } from '../../domain/people/field-values.js';
import { pricedAt } from '../../domain/terms/price.js';
import { isOpen } from '../../domain/terms/sale.js';
import type { PricedApplication } from '../../ledger/dues/bills.js';
import { fieldsAskedOn, type FamilyMember } from '../../ledger/joining/check-application.js';
import { nameOfApplicant, type ApplicantDetails } from '../../ledger/records/application.js';
import type { Reading } from '../../ledger/records/ledger.js';
import { usePage } from '../frame/context.js';
import { rowsIn } from '../frame/inputs.js';
import { Table } from './blocks.js';
import { FieldInputs } from './details.js';
import { Field, Fields } from './form.js';
import { Money, named, State } from './values.js';

const names = z.object({
  name: line(200).optional(),
  givenName: line(100).optional(),
  familyName: line(100).optional(),
});

function detailsOf(
  typed: Values,
  { config }: Reading,
  planCode: string,
  row?: number,
): ApplicantDetails {
  const prefix = row === undefined ? '' : `family.${row}.`;
  const fields = fieldsAskedOn(config, planCode).flatMap((field) => {
    const text = typed[`${prefix}fields.${field.code}`];
    return text === undefined ? [] : [[field.code, fromText(field, text)] as const];
  });
  return {
    ...parseInput(names, row === undefined ? typed : (rowsIn(typed, 'family')[row] ?? {})),
    fields: Object.fromEntries(fields),
  };
}

export function isBlankPerson({ fields = {}, ...names }: ApplicantDetails): boolean {
  return [...Object.values(names), ...Object.values(fields)].every((value) => value === undefined);
}

/** What a family member can be: in one of the plan's seats, or on a plan of their own. */
function placesOn(config: Config, plan: Plan): { value: string; code: string }[] {
  const own = config.plans.filter((each) => isOpen(each) && each.seats.length === 0);
  return [
    ...plan.seats.map(({ plan: code }) => ({ value: `seat:${code}`, code })),
    ...own.map(({ code }) => ({ value: code, code })),
  ];
}

export function peopleIn(
  typed: Values,
  reading: Reading,
  plan: Plan,
): ApplicantDetails & { family: (FamilyMember | null)[] } {
  const [usual] = placesOn(reading.config, plan);
  const family = rowsIn(typed, 'family')
    .slice(0, MOST_IN_FAMILY)
    .map(({ plan: place = usual?.value ?? '' }, row) => {
      const code = place.replace(/^seat:/, '');
      const details = detailsOf(typed, reading, code, row);
      return isBlankPerson(details)
        ? null
        : { ...details, ...(code === place ? { plan: code } : { seat: code }) };
    });
  return { ...detailsOf(typed, reading, plan.code), family };
}

export function NewcomerFields({ whose }: { whose?: string }): VNode {
  const { t } = usePage();
  return (
    <>
      <Field name="givenName" label={t('label.givenName')} required />
      <Field name="familyName" label={t('label.familyName')} />
      <Field name="email" label={t('label.email')} type="email" required hint={whose} />
    </>
  );
}

/** With no script, a further row comes by sending the form with `more`. */
export function FamilyFields({ plan }: { plan: Plan }): VNode | null {
  const { t, config, now, sent } = usePage();
  const typed = sent?.values ?? {};
  const places = placesOn(config, plan);
  if (places.length === 0) return null;
  const options = places.map(({ value, code }): [string, string] => {
    const each = planNamed(config, code);
    const price = t.money(pricedAt(each, now, config).price, config.organisation.currency);
    return [value, t(value === code ? 'family.own' : 'family.seated', { plan: each.name, price })];
  });
  const seats = plan.seats.flatMap(({ plan: code, count }) =>
    Array<string>(Math.min(count, 3)).fill(`seat:${code}`),
  );
  const shown = Math.max(rowsIn(typed, 'family').length, Math.min(seats.length, 3));
  const count = Math.min(shown + Number(!!typed.more), MOST_IN_FAMILY);
  return (
    <>
      {Array.from({ length: count }, (_, row) => {
        const prefix = `family.${row}.`;
        const place =
          places.find(({ value }) => value === (typed[`${prefix}plan`] ?? seats[row])) ?? places[0];
        // They share the household's phone and address.
        const fields = fieldsAskedOn(config, place?.code ?? '').filter(
          ({ code, required, plans }) => required || plans.length > 0 || code === 'birth-date',
        );
        return (
          <fieldset class="person">
            <legend>{t('family.member', { row: row + 1 })}</legend>
            <Fields>
              <Field name={`${prefix}givenName`} label={t('label.givenName')} />
              <Field name={`${prefix}familyName`} label={t('label.familyName')} />
              <Field
                name={`${prefix}plan`}
                label={t('label.membership')}
                value={place?.value}
                options={options}
              />
              <FieldInputs fields={fields} prefix={prefix} />
            </Fields>
          </fieldset>
        );
      })}
      {count < MOST_IN_FAMILY && (
        <div class="row">
          <button class="plain" name="more" value="yes" formNoValidate>
            {t('family.add')}
          </button>
          {count > 0 && <small>{t('family.hint')}</small>}
        </div>
      )}
    </>
  );
}

export function ApplicantsTable({
  application,
  linked,
}: {
  application: PricedApplication;
  linked?: boolean;
}): VNode {
  const { t, config } = usePage();
  const { applicants, dues } = application;
  return (
    <Table
      rows={applicants}
      empty=""
      columns={{
        [t('label.who')]: (each) => {
          const name = nameOfApplicant(each) ?? t('application.noName');
          return linked && each.memberId ? (
            <a href={`/admin/members/${each.memberId}`}>{name}</a>
          ) : (
            name
          );
        },
        [t('label.membership')]: ({ planCode }) => named(config.plans, planCode),
        [`>${t('label.toPay')}`]: (each) => {
          const due = dues.find(
            ({ memberId, plan }) =>
              plan.code === each.planCode && memberId === (each.memberId ?? ''),
          );
          if (each.seated) return t('application.included');
          return !each.termId ? due && <Money amount={due.amount} /> : <State of="joined" />;
        },
      }}
    />
  );
}
