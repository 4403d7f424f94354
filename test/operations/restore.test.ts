import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { Client, Connection } from '@temporalio/client';
import { replacedDatabases } from '../../cli/backup/replace.js';
import { withSession } from '../../cli/backup/session.js';
import { knownServers } from '../../cli/parts/servers.js';
import { readSettings } from '../../cli/process/settings.js';
import { closeLater } from '../support/cleanup.js';
import { startTenure, tenure } from '../support/command.js';
import { eventually } from '../support/eventually.js';
import { staffOf } from '../support/office.js';
import { configWith } from '../support/plans.js';
import { RESEND_KEY, startResend } from '../support/resend-fake.js';
import { scratchFolder } from '../support/scratch-folder.js';

async function workflowsOf(settings) {
  const { temporalAddress: address } = await knownServers(readSettings(settings));
  const connection = await Connection.connect({ address });
  closeLater(() => connection.close());
  return new Client({ connection }).workflow;
}

test('a backup of a running club comes back on a new machine and while it runs, with every workflow and no mail repeated', async () => {
  const [resend, backups] = [await startResend(), await scratchFolder()];
  const newMachine = async () => ({
    TENURE_DATA_DIR: `${await scratchFolder()}/.tenure`,
    ...{ RESEND_API_KEY: RESEND_KEY, RESEND_BASE_URL: resend.url, MAIL_FROM: 'club@example.org' },
  });
  const [here, there] = [await newMachine(), await newMachine()];
  const first = await startTenure(here);
  await first.api.put('config', configWith());
  const staff = staffOf(first.api);
  const term = await staff.buy(await staff.member('Ada'));
  await eventually(async () => expect(await first.api.list('messages?state=sent')).toHaveLength(1));
  const saved = await tenure(['backup', backups], here);
  const file = join(backups, ...readdirSync(backups));
  expect(saved).toEqual({ code: 0, stdout: `Saved ${file}.\n`, stderr: '' });
  expect(statSync(file).mode & 0o777).toBe(0o600);
  expect(await tenure(['backup', `${backups}/nightly/`], here)).toMatchObject({
    code: 1,
    stderr: `There is no folder ${backups}/nightly/.\n`,
  });
  await first.ctrlC();

  expect(await tenure(['restore', file], there)).toMatchObject({ code: 0, stderr: '' });
  const { api, output, ctrlC } = await startTenure(there);
  expect(await api.get(`terms/${term.id}`)).toEqual(term);
  const workflow = await workflowsOf(there);
  const report = await eventually(() => workflow.getHandle('tenure-reconcile').result());
  // The restore has told the term itself, so there may be nothing left to repair.
  expect(report.term.checked).toBe(1);
  const timeline = () => workflow.getHandle(term.workflowId).query('timeline');
  const steps = await eventually(async () => {
    const found = await timeline();
    expect(found).toHaveLength(7);
    return found;
  });

  // Temporal now gets ahead of the backup.
  const ben = await api.get(`members/${await staffOf(api).member('Ben')}`);
  await api.post(`terms/${term.id}/extend`, { months: 1 });
  await eventually(async () => expect(await timeline()).not.toEqual(steps));
  expect(await tenure(['restore', file], there)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^The database has 2 members\. .* add --replace\.\n$/),
  });
  // As a restore that was killed after the swap leaves it.
  const { databaseUrl } = await knownServers(readSettings(there));
  await withSession(databaseUrl, (session) => session.query('CREATE DATABASE replaced_1'));
  const { code, stdout } = await tenure(['restore', file, '--replace'], there);
  expect([code, stdout]).toEqual([
    0,
    expect.stringContaining(`${there.TENURE_DATA_DIR}, with 1 member.`),
  ]);
  expect(await replacedDatabases(databaseUrl)).toEqual([]);
  await eventually(() => expect(output.stderr).toContain('restarted on a restored database'));
  expect(await api.get(`terms/${term.id}`)).toEqual(term);
  await eventually(async () => expect(await timeline()).toEqual(steps));
  const cy = await api.get(`members/${await staffOf(api).member('Cy')}`);
  expect(cy.number).toBeGreaterThan(ben.number);
  const [, kept] = /What it replaced is in (.*)\./.exec(stdout);
  expect(String(gunzipSync(readFileSync(kept)))).toContain('Ben');
  expect(resend.requests).toHaveLength(1);
  expect((await ctrlC()).code).toBe(0);
}, 240_000);
