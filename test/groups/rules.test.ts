import fc from 'fast-check';
import { covers } from '../../domain/access.js';
import { checkConfig } from '../../domain/config-file/config-file.js';
import { answer, groupRulesOf } from '../../domain/groups/answer.js';
import { decide, keyOf } from '../../domain/groups/outcomes.js';
import { stretchesOf } from '../../domain/groups/stretches.js';
import { groupConfig } from './config.js';

const config = checkConfig(groupConfig());
const day = (n: number) => new Date(Date.UTC(2027, 0, n));

const terms = fc
  .array(
    fc.tuple(
      fc.constantFrom('annual', 'gold', 'summer'),
      fc.nat(12),
      fc.integer({ min: 1, max: 6 }),
    ),
    { maxLength: 6 },
  )
  .map((list) =>
    list.map(([plan, start, length], index): any => {
      const until = day(start + length);
      return {
        kind: 'term',
        id: `t${index}`,
        term: `t${index}`,
        plan,
        group: null,
        chapter: null,
        from: day(start),
        until,
        endsAt: until,
        paidUntil: until,
        trial: false,
        earlierPlans: [],
      };
    }),
  );

test('a hook that always agrees changes nothing, and is asked only when the group changes', () => {
  const hooks = { beforeGrant: true, beforeRevoke: true };
  fc.assert(
    fc.property(terms, (sources) => {
      const stretches = sources.flatMap((source) =>
        stretchesOf(source, groupRulesOf(config).grantsOf),
      );
      const records = [];
      let before = [];
      for (let n = 0; n < 20; n += 1) {
        const now = day(n);
        const answers = {};
        const asked = [];
        const situation = { stretches, records, now, hooks, answers };
        for (const question of decide(situation).questions) {
          answers[keyOf(question)] = true;
          asked.push(`${question.hook} ${question.group}`);
        }
        for (const { closes, ...pair } of decide(situation).outcomes) {
          if (closes) records.find(({ id }) => id === closes).until = now;
          else
            records.push({
              ...pair,
              id: `r${records.length}`,
              admitted: true,
              from: now,
              until: null,
            });
        }
        expect(decide(situation)).toEqual({ outcomes: [], questions: [] });

        const wanted = [
          ...new Set(stretches.filter((each) => covers(each, now)).map(({ group }) => group)),
        ].sort();
        expect(
          answer({ config, gatedSince: day(0) }, { sources, records }, { at: now }).groups,
        ).toEqual(wanted);
        expect(asked.sort()).toEqual([
          ...wanted
            .filter((group) => !before.includes(group))
            .map((group) => `beforeGrant ${group}`),
          ...before
            .filter((group) => !wanted.includes(group))
            .map((group) => `beforeRevoke ${group}`),
        ]);
        before = wanted;
      }
    }),
    { seed: 6 },
  );
});
