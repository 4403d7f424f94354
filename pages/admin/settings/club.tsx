import type { VNode } from 'preact';
import { z } from 'zod';
import { aboutWhatIsVisible } from '../../../api/http/about.js';
import type { Values } from '../../../api/http/guard.js';
import type { Bank } from '../../../domain/config/bank.js';
import type { Organisation } from '../../../domain/config/config.js';
import { parseInput } from '../../../domain/fields.js';
import { languageOf } from '../../../domain/languages/locale.js';
import { mayEverywhere } from '../../frame/context.js';
import { setting } from '../../frame/inputs.js';
import { action, page, type Page, type Visit } from '../../frame/page.js';
import { Card } from '../../parts/blocks.js';
import { Button, Field, Fields, Form } from '../../parts/form.js';
import { LocaleField } from '../../parts/languages.js';
import { Console } from '../../parts/layouts.js';
import { editConfig, EDITING, LOOKING } from './edit-config.js';
import { lookActions, LookCard } from './look.js';

const ZONES = ['UTC', ...Intl.supportedValuesOf('timeZone')];
const CURRENCY_NAMES = new Intl.DisplayNames('en', { type: 'currency' });
const CURRENCIES = Intl.supportedValuesOf('currency').map(
  (code) => [code.toLowerCase(), `${code}: ${CURRENCY_NAMES.of(code)}`] as const,
);

export function ClubBasics({ club }: { club?: Organisation }): VNode {
  const zones = [...new Set([...ZONES, club?.timeZone ?? 'UTC'])].map(
    (zone) => [zone, zone.replaceAll('_', ' ')] as const,
  );
  return (
    <>
      <Field name="name" label="Club name" value={club?.name} required />
      <Fields>
        <Field
          name="timeZone"
          label="Time zone"
          value={club?.timeZone}
          options={club ? zones : [['', 'Choose'], ...zones]}
          required
          hint="Terms begin and end at midnight here."
        />
        <Field
          name="currency"
          label="Currency"
          value={club?.currency}
          options={club ? CURRENCIES : [['', 'The usual one there'], ...CURRENCIES]}
        />
      </Fields>
    </>
  );
}

export const clubBasics = z.object({ name: setting, timeZone: setting, currency: setting });
const clubForm = clubBasics.extend({
  locale: setting,
  address: setting,
  bank: z.record(z.string(), z.string()).optional(),
  sendAt: setting,
  replyTo: setting,
  howToPay: setting,
  renewUrl: setting,
});

const BANK_FIELDS: Record<keyof Bank, string> = {
  name: 'Account holder',
  iban: 'IBAN',
  bic: 'BIC',
  sortCode: 'Sort code',
  account: 'Account number',
};

function clubIn(typed: Values): z.output<typeof clubForm> {
  const bank = Object.keys(BANK_FIELDS).flatMap((key) =>
    typed[`bank.${key}`] ? [[key, typed[`bank.${key}`]] as const] : [],
  );
  return parseInput(clubForm, {
    ...typed,
    locale: typed.region
      ? `${languageOf(typed.locale)}-${typed.region.toUpperCase()}`
      : typed.locale,
    bank: bank.length > 0 ? Object.fromEntries(bank) : undefined,
  });
}

/** A field of the form that was left blank is cleared. */
export function saveClub(visit: Visit & { body: object }, form: z.ZodObject): Promise<void> {
  const blank = Object.fromEntries(Object.keys(form.shape).map((field) => [field, undefined]));
  return editConfig(visit, ({ organisation }) => ({
    organisation: { ...organisation, ...blank, ...visit.body },
  }));
}

const club = page(
  { path: '/admin/club', ...LOOKING, about: aboutWhatIsVisible },
  ({ reading, caller }) => {
    const { organisation } = reading.config;
    return (
      <Console title="Club" narrow>
        <Form
          action="/admin/club"
          submit={mayEverywhere(caller, 'config:write') ? 'Save' : undefined}
        >
          <Card title="Name and place">
            <ClubBasics club={organisation} />
            <Fields>
              <LocaleField
                value={organisation.locale}
                none="Not set: English"
                hint="For members who have chosen none, and for dates and money here."
              />
              <Field
                name="region"
                label="Country, if the list lacks yours"
                hint="Two letters, such as ZA."
              />
            </Fields>
            <Field
              name="address"
              label="Postal address"
              rows={3}
              value={organisation.address}
              hint="Printed on receipts."
            />
          </Card>
          <Card title="Getting paid">
            <fieldset>
              <legend>
                Bank account, for transfers: an IBAN, or a sort code and account number
              </legend>
              <Fields>
                {Object.entries(BANK_FIELDS).map(([key, label]) => (
                  <Field
                    name={`bank.${key}`}
                    label={label}
                    value={organisation.bank?.[key as keyof Bank]}
                  />
                ))}
              </Fields>
            </fieldset>
            <Field
              name="howToPay"
              label="How to pay the club"
              rows={3}
              value={organisation.howToPay}
              hint="Shown beside the bank details, such as where to send a cheque."
            />
          </Card>
          <Card title="Reminders">
            <Fields>
              <Field
                name="sendAt"
                label="Reminders go out at"
                type="time"
                value={organisation.sendAt}
              />
              <Field
                name="replyTo"
                label="Replies go to"
                type="email"
                value={organisation.replyTo}
              />
            </Fields>
            <Field
              name="renewUrl"
              label="Your own renewal page"
              type="url"
              value={organisation.renewUrl}
              hint="Leave blank to have reminders link to Tenure's."
            />
          </Card>
        </Form>
        {mayEverywhere(caller, 'config:write') && <LookCard />}
        {mayEverywhere(caller, 'config:write') && (
          <Card title="Mail" aside={<Button action="/admin/mailbox/test">Send me a test</Button>}>
            <p>A test letter goes to your own address, the same way as a member's.</p>
          </Card>
        )}
      </Console>
    );
  },
);

export const clubPages: Page[] = [
  club,
  ...lookActions(club),
  action({ path: club.path, ...EDITING, body: clubIn, on: club }, async (visit) => {
    await saveClub(visit, clubForm);
    return { to: club.path, notice: 'Saved.' };
  }),
];
