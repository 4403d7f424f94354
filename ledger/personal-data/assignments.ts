import { endAssignment, listAssignments, type Assignment } from '../groups/assignments.js';
import { followGroups } from '../groups/record-groups.js';
import { allRows } from '../records/lists.js';
import type { Declaration } from './declaration.js';

export const assignments = {
  tables: ['Assignment', 'GroupRecord'],

  async merge(change, { from, to }) {
    const { db } = change;
    const open = (memberId: string): Promise<Assignment[]> =>
      db.assignment.findMany({ where: { memberId, endedAt: null } });
    const kept = await open(to);
    const twins = (await open(from)).filter(({ kind, groupCode }) =>
      kept.some((other) => other.kind === kind && other.groupCode === groupCode),
    );
    const move = { where: { memberId: from }, data: { memberId: to } };
    await db.assignment.updateMany(move);
    await db.groupRecord.updateMany(move);
    for (const { id } of twins)
      await endAssignment(change, id, 'Two records of the member were merged');
    await followGroups(change, [to]);
  },

  export: (reading, { id }) =>
    allRows((list) => listAssignments(reading, { member: id, ended: true }, list)),

  async erase(change, { ids }) {
    const where = { memberId: { in: ids }, endedAt: null };
    for (const { id } of await change.db.assignment.findMany({ where }))
      await endAssignment(change, id, 'The member was erased');
    await followGroups(change, ids);
  },
} satisfies Declaration;
