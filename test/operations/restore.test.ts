// The backup of an embedded installation, as docs/operations.md describes it.
import { execFileSync } from 'node:child_process';
import { Client, Connection } from '@temporalio/client';
import { knownServers } from '../../cli/parts/servers.js';
import { readSettings } from '../../cli/process/settings.js';
import { startTenure } from '../support/command.js';
import { eventually } from '../support/eventually.js';
import { staffOf } from '../support/office.js';
import { configWith } from '../support/plans.js';
import { RESEND_KEY, startResend } from '../support/resend-fake.js';
import { scratchFolder } from '../support/scratch-folder.js';

test("a backup without Temporal's store brings back every term and its workflow, and repeats no mail", async () => {
  const [resend, here, there] = [await startResend(), await scratchFolder(), await scratchFolder()];
  const settingsIn = (folder: string) => ({
    TENURE_DATA_DIR: `${folder}/.tenure`,
    ...{ RESEND_API_KEY: RESEND_KEY, RESEND_BASE_URL: resend.url, MAIL_FROM: 'club@example.org' },
  });
  const first = await startTenure(settingsIn(here));
  await first.api.put('config', configWith());
  const staff = staffOf(first.api);
  const term = await staff.buy(await staff.member('Ada'));
  await eventually(async () => expect(await first.api.list('messages?state=sent')).toHaveLength(1));
  await first.ctrlC();

  const backup = `${there}/backup.tgz`;
  execFileSync('tar', ['-czhf', backup, '--exclude=.tenure/temporal', '.tenure'], { cwd: here });
  execFileSync('tar', ['-xzpf', backup], { cwd: there });
  const second = await startTenure(settingsIn(there));

  expect(await second.api.get(`terms/${term.id}`)).toEqual(term);
  const { temporalAddress: address } = await knownServers(readSettings(settingsIn(there)));
  const connection = await Connection.connect({ address });
  const { workflow } = new Client({ connection });
  const report = await eventually(() => workflow.getHandle('tenure-reconcile').result());
  expect(report.term).toEqual({ checked: 1, repaired: { missing: 1 } });
  await eventually(async () =>
    expect(await workflow.getHandle(term.workflowId).query('timeline')).toHaveLength(7),
  );
  await connection.close();
  expect(resend.requests).toHaveLength(1);
}, 240_000);
