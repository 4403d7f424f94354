import { configWith, plan } from '../support/plans.js';
import { openStripeOffice } from '../support/stripe/office.js';

export const FIELDS = [
  { code: 'boat', label: 'Boat', access: 'edit', required: true, plans: ['racing'] },
  { code: 'berth', label: 'Berth', type: 'number', access: 'read' },
  { code: 'vetting', label: 'Vetting', type: 'longText' },
  { code: 'fleet', label: 'Fleet', type: 'choice', choices: ['Laser', 'Laser II'], access: 'edit' },
  { code: 'coxes', label: 'Coxes', type: 'yesNo', access: 'edit' },
];

export const CONFIG = configWith(
  [plan('annual'), plan('racing'), plan('family', { seats: [{ plan: 'annual', count: 2 }] })],
  { fields: FIELDS },
);

export async function openPeople(config = CONFIG) {
  const office = await openStripeOffice(config);
  office.at('2027-03-10T12:00:00Z');
  return Object.assign(office, {
    tokenOf: async (member) => office.as((await office.post(`members/${member}/tokens`)).token),
    found: async (query: string) => (await office.list(`members?${query}`)).map(({ name }) => name),
  });
}
