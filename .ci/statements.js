// Records public bank statements in a real `tenure start`. Usage: node statements.js FOLDER
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { startTenure } from './start-tenure.js';

/** The lines that came in, and their sum. */
const RIGHT = {
  'bank-of-ireland.csv': [6, 384122],
  'bunq.csv': [2, 1586],
  'camt053.v2.five.decimals.xml': [1, 885],
  'camt053.v2.minimal.xml': [1, 885],
  'camt053.v2.multi.statement.xml': [1, 885],
  'camt053.v8.xml': [1, 885],
  'checking.ofx': [1, 1],
  'commerzbank.csv': [0, 0],
  'ocbc.csv': [0, 0],
  'suncorp.ofx': [0, 0],
};

const [folder] = process.argv.slice(2);
const key = 'a-key-for-the-statements-check';
const tenure = startTenure({ TENURE_ADMIN_KEY: key });
try {
  const url = await tenure.url();
  const files = readdirSync(folder).filter((name) => /\.(csv|xml|ofx)$/.test(name));
  assert.deepEqual(files.sort(), Object.keys(RIGHT));
  for (const name of files) {
    const send = async (query = '') => {
      const response = await fetch(`${url}/api/v1/statements${query}`, {
        method: 'POST',
        headers: { authorization: `Bearer ${key}` },
        body: readFileSync(join(folder, name)),
      });
      const answer = await response.json();
      if (answer.code === 'date_order_ambiguous' && !query) return send('?dateOrder=dmy');
      assert.equal(response.status, 201, `${name}: ${answer.detail}`);
      return answer;
    };
    const first = await send();
    assert.deepEqual([first.lines, first.received], RIGHT[name], name);
    assert.deepEqual(await send(), first, `${name}, a second time`);
  }
  console.log(`${files.length} bank statements were read rightly, and each counted once.`);
} finally {
  await tenure.stop();
}
