import { annual, configWith, plan } from '../support/plans.js';

export const GROUPS = [
  { code: 'members', name: 'Members', permissions: ['lessons.read'] },
  { code: 'vip', name: 'VIP', permissions: ['lounge.enter', 'lessons.read'] },
];

export function groupConfig(
  grants: object[] = [
    { plan: 'annual', group: 'members' },
    { plan: 'gold', group: 'members' },
    { plan: 'gold', group: 'vip' },
    { plan: 'summer', group: 'members' },
  ],
) {
  const plans = [
    { ...annual, track: 'club' },
    plan('gold', { track: 'club', price: 24000 }),
    plan('summer', { term: { kind: 'rolling', length: 'P30D' }, grace: 'P0D' }),
  ];
  return configWith(plans, { groups: GROUPS, grants });
}

/** "added members", in order. */
export async function outcomesOf(club, filter: string) {
  const entries = await club.list(`audit?${filter}`);
  return entries
    .filter(({ action }) => action.startsWith('group.'))
    .map(({ action, changes: { group } }) => `${action.slice(6)} ${group.to ?? group.from}`);
}
