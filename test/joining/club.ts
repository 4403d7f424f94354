// A club in euros that is paid by transfer.
import { prepareMessage } from '../../ledger/messages/prepare-message.js';
import { camt, CLUB_ACCOUNT } from '../statements/files.js';
import { openOffice } from '../support/office.js';
import { configWith, plan } from '../support/plans.js';

export const ORGANISATION = {
  ...{ name: 'Harbour Rowing Club', timeZone: 'Europe/Berlin', currency: 'eur' },
  bank: { name: 'Harbour Rowing Club', iban: CLUB_ACCOUNT },
};

export const PLANS = [
  plan('annual', { name: 'Annual', track: 'club' }),
  plan('racing', { name: 'Racing', track: 'club', price: 24000, approval: true }),
  plan('family', {
    ...{ name: 'Family', track: 'club', price: 30000, approval: true },
    seats: [{ plan: 'annual', count: 2 }],
  }),
  plan('junior', { name: 'Junior', price: 4000 }),
  plan('friend', { name: 'Friend', price: 0 }),
  plan('honorary', { name: 'Honorary', price: 0, sale: 'staff' }),
  plan('founder', { name: 'Founder', track: 'club', price: 5000, sale: 'renewal-only' }),
  plan('monthly', { price: 1000, term: { kind: 'rolling', length: 'P1M' }, grace: 'P10D' }),
];

export const configOf = (plans: object[] = PLANS, more = {}) =>
  configWith(plans, {
    organisation: ORGANISATION,
    chapters: [],
    fields: [
      { code: 'boat', label: 'Boat', access: 'edit', required: true, plans: ['racing'] },
      { code: 'vetting', label: 'Vetting' },
    ],
    ...more,
  });

export async function openBanked(config = configOf()) {
  const office = withBank(await openOffice(config));
  office.on('2027-03-10');
  return office;
}

export function withBank(club) {
  return Object.assign(club, {
    /** Adds a member, and gives their record. */
    person: (name: string, more = {}) =>
      club.post('members', {
        name,
        email: 'contact' in more ? undefined : `${name.split(' ')[0].toLowerCase()}@example.org`,
        ...more,
      }),
    apply: (name: string, code: string, more = {}) =>
      club.post('applications', {
        plan: code,
        name,
        email: `${name.split(' ')[0].toLowerCase()}@example.org`,
        ...more,
      }),
    stateOf: async ({ id }) => (await club.get(`applications/${id}`)).state,
    upload: (lines, format = camt, query = '') => club.post(`statements${query}`, format(lines)),
    /** "matched", or "suggested other-amount", for each line on record. */
    async lines(query = '') {
      const lines = await club.list(`statement-lines${query}`);
      return lines.map(({ state, code }) => [state, code].filter(Boolean).join(' '));
    },
    /** Words a term's planned message as it would go out today. */
    async reminder({ id }, template: string) {
      const [message] = await club.list(`messages?term=${id}&template=${template}`);
      const { envelope } = await club.ledger.write('workflow', (change) =>
        prepareMessage(change, message.id, { publicUrl: club.url }),
      );
      return envelope;
    },
  });
}

export const pathIn = (text: string, kind: string) =>
  new RegExp(`http://[^/]+(/(?:account/)?${kind}/\\S+)`).exec(text)?.[1];
