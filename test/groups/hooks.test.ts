import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { loadHooks } from '../../cli/parts/load-hooks.js';
import { openClub } from '../support/club.js';
import { eventually } from '../support/eventually.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { groupConfig, outcomesOf } from './config.js';

async function open(hooks?) {
  const club = await openClub(groupConfig(), { hooks });
  await club.on('2055-03-10');
  const ada = await club.member('Ada');
  const groups = async (query = '') => (await club.get(`members/${ada}/access?${query}`)).groups;
  const outcomes = (term, expected) =>
    eventually(async () => {
      await club.settle();
      expect(await outcomesOf(club, `term=${term.id}`)).toEqual(expected);
    }, 15_000);
  return { club, ada, groups, outcomes };
}

test('each outcome is in the audit log of the term that caused it', async () => {
  const { club, ada, outcomes } = await open();
  const summer = await club.buy(ada, 'summer');
  await club.on('2055-03-20');
  const term = await club.buy(ada);
  await club.on('2055-06-01');
  await club.post(`terms/${term.id}/change-plan`, { plan: 'gold' });
  const next = await club.buy(ada);
  await club.on('2056-04-01');
  await club.put('grants/annual/vip', {});
  await club.on('2057-06-01');
  await outcomes(summer, ['added members', 'kept members']);
  await outcomes(term, ['already-in members', 'added vip', 'kept members', 'removed vip']);
  await outcomes(next, ['already-in members', 'added vip', 'removed members', 'removed vip']);
});

test('a group waits for beforeGrant, which can veto and is not asked when nothing would change', async () => {
  const asked = [];
  const { club, ada, groups, outcomes } = await open({
    beforeGrant: async (input) => (asked.push(input), input.group.code !== 'vip'),
  });
  const term = await club.buy(ada, 'gold');
  expect([await club.hasAccess(ada), await groups()]).toEqual([true, []]);
  await outcomes(term, ['added members', 'vetoed vip']);
  expect(await groups()).toEqual(['members']);
  expect(asked[0]).toMatchObject({
    member: { email: ada },
    grant: { plan: 'gold', group: 'members' },
    plan: { code: 'gold', price: 24000 },
    group: { name: 'Members' },
    term: { id: term.id, lastDay: '2056-03-09' },
  });

  const next = await club.buy(ada);
  expect(await groups(`at=${next.startsAt}`)).toEqual(['members']);
  await club.on('2056-04-01');
  await outcomes(term, ['added members', 'vetoed vip', 'kept members', 'was-not-in vip']);
  expect([asked.length, await groups(), await groups('at=2057-06-01')]).toEqual([
    2,
    ['members'],
    [],
  ]);
});

test("beforeRevoke's veto becomes a hold that staff can release", async () => {
  const { club, ada, groups, outcomes } = await open({ beforeRevoke: () => false });
  const term = await club.buy(ada, 'summer');
  await club.on('2055-05-01');
  await outcomes(term, ['added members', 'vetoed members']);
  const [hold] = await club.list('assignments?kind=hold');
  expect([hold.term, await groups(), await club.hasAccess(ada)]).toEqual([
    term.id,
    ['members'],
    false,
  ]);
  await club.delete(`assignments/${hold.id}`);
  expect(await groups()).toEqual([]);
  await outcomes(term, [
    'added members',
    'vetoed members',
    'hold-released members',
    'removed members',
  ]);
});

test('a hook that fails is recorded and asked again, and access still ends on time', async () => {
  let calls = 0;
  const down = () => Promise.reject(new Error('The forum is down'));
  const { club, ada, groups, outcomes } = await open({
    beforeGrant: () => (++calls < 3 ? down() : true),
    beforeRevoke: down,
  });
  const term = await club.buy(ada, 'summer');
  await outcomes(term, ['failed members', 'added members']);
  await club.skipTo(term.cutoffAt);
  expect(await groups()).toEqual([]);
  await outcomes(term, ['failed members', 'added members', 'failed members', 'removed members']);
});

test('a hooks module that cannot be used stops the start', async () => {
  const folder = await scratchFolder();
  await writeFile(join(folder, 'good.mjs'), 'export const beforeGrant = () => false;');
  await writeFile(join(folder, 'empty.mjs'), 'export const other = 1;');
  expect(Object.keys(await loadHooks(join(folder, 'good.mjs')))).toEqual(['beforeGrant']);
  await expect(loadHooks(join(folder, 'empty.mjs'))).rejects.toThrow('must export beforeGrant');
  await expect(loadHooks(join(folder, 'absent.mjs'))).rejects.toThrow('cannot be loaded');
});
