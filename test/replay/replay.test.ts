// A term that started on an earlier release must run on this one. If this fails, put the change
// to the workflow behind `patched`; never record the histories again.
import { readdirSync, readFileSync } from 'node:fs';
import { Worker } from '@temporalio/worker';
import * as workflows from '../../workflows/index.js';
import { needRuntime } from '../support/workers.js';

const FOLDER = 'test/replay/histories';
const names = readdirSync(FOLDER, { recursive: true, encoding: 'utf8' }).filter((name) =>
  name.endsWith('.json'),
);
const bundle = readFileSync(process.env.TEST_BUNDLE, 'utf8');

function replay(name: string, code: string) {
  needRuntime();
  return Worker.runReplayHistory(
    { workflowBundle: { code } },
    JSON.parse(readFileSync(`${FOLDER}/${name}`, 'utf8')),
  );
}

test.each(names)('%s replays', async (name) => {
  await expect(replay(name, bundle)).resolves.toBeUndefined();
});

test('every workflow type has a recording', () => {
  const typeOf = (name: string) =>
    JSON.parse(readFileSync(`${FOLDER}/${name}`, 'utf8')).events[0]
      .workflowExecutionStartedEventAttributes.workflowType.name;
  expect(new Set(names.map(typeOf))).toEqual(new Set(Object.keys(workflows)));
});

test('a workflow that takes one more step fails the replay', async () => {
  const changed = bundle.replaceAll(
    'let schedule = await advance();',
    'await advance(); let schedule = await advance();',
  );
  expect(changed).not.toBe(bundle);
  await expect(replay('0.1/term-lapsed.json', changed)).rejects.toThrow(/Nondeterminism/);
});
