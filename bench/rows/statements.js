// A bank statement's preview at two sizes, and its recording beside payments that are posted one by one.
import { median, say, whole } from '../rig/figures.js';
import { openSeeder } from '../rig/seed.js';
import { openTenure } from '../rig/tenure.js';

const CONNECTIONS = 8;

/** Letters made from a number, so that names repeat as real ones do. */
const word = (seed) =>
  `initcap(translate(left(md5((${seed})::text), 7), '0123456789', 'aeiourstln'))`;

/** Of ten lines, eight are sure, one has only a name, and one has the wrong amount. */
function camtOf(members) {
  const day = new Date().toISOString().slice(0, 10);
  const entries = members.map(({ number, name, reference }, at) => {
    const [amount, text] = [
      at % 10 === 8 ? '110.00' : '120.00',
      at % 10 === 9 ? 'Subs' : `Subs ${reference}`,
    ];
    return `<Ntry><Amt Ccy="USD">${amount}</Amt><CdtDbtInd>CRDT</CdtDbtInd><Sts>BOOK</Sts>
      <BookgDt><Dt>${day}</Dt></BookgDt><AcctSvcrRef>B${number}</AcctSvcrRef><NtryDtls><TxDtls>
      <RltdPties><Dbtr><Nm>${name}</Nm></Dbtr></RltdPties><RmtInf><Ustrd>${text}</Ustrd></RmtInf>
      </TxDtls></NtryDtls></Ntry>`;
  });
  return `<Document><BkToCstmrStmt><Stmt>${entries.join('')}</Stmt></BkToCstmrStmt></Document>`;
}

async function seconds(work) {
  const began = performance.now();
  await work();
  return (performance.now() - began) / 1000;
}

export async function measure(rig, { sized, rounds }) {
  const tenure = await openTenure(rig);
  const [few, many] = [sized(1000), 10 * sized(1000)];
  const today = `date_trunc('day', now(), 'Europe/London')`;
  await (await openSeeder(tenure)).add(100 * few, `${today} + (5 + n % 60) * interval '1 day'`);
  await tenure.rows(
    `UPDATE member SET name = ${word('number % 499')} || ' ' || ${word('number % 9973 + 500')}`,
  );
  await tenure.rows('VACUUM ANALYZE');
  const members = await tenure.rows(
    'SELECT id, number, name, payment_reference AS reference FROM member WHERE number > 1 ORDER BY id LIMIT $1',
    [many + 2 * few],
  );

  const send = async (lines, query = '') => {
    const file = camtOf(members.slice(0, lines));
    let answer;
    const time = await seconds(
      async () => (answer = await tenure.call('POST', `statements${query}`, file)),
    );
    if (answer.matched !== 0.8 * lines || answer.suggested !== 0.2 * lines)
      throw new Error(`${lines} lines gave ${JSON.stringify(answer)}`);
    return time;
  };
  const times = [[], []];
  await send(few, '?dryRun=true');
  for (let round = 0; round < rounds; round += 1)
    for (const [index, lines] of [few, many].entries())
      times[index].push(await send(lines, '?dryRun=true'));
  const [small, large] = times.map(median);
  say(
    `Preview against ${whole(100 * few)} members: ${small.toFixed(2)} s for ${whole(few)} lines, ${large.toFixed(2)} s for ${whole(many)}`,
  );

  const post = async (connections, waiting) => {
    const pay = async () => {
      for (let each = waiting.pop(); each; each = waiting.pop())
        await tenure.call('POST', 'payments', { member: each.id, plan: 'annual' });
    };
    return few / (await seconds(() => Promise.all(Array.from({ length: connections }, pay))));
  };
  const inTurn = await post(1, members.slice(many, many + few));
  const recorded = (0.8 * many) / (await send(many));
  const atOnce = await post(CONNECTIONS, members.slice(many + few));
  say(
    `Payments a second: ${whole(recorded)} by statement; by API, ${whole(inTurn)} in turn and ${whole(atOnce)} on ${CONNECTIONS} connections`,
  );

  const tooLong = `Date,Description,Amount\n${'2020-01-31,Subs,1.00\n'.repeat(50_001)}`;
  const refusing = await seconds(() =>
    tenure.call('POST', 'statements', tooLong).then(
      () => Promise.reject(new Error('A statement past the limit was taken.')),
      (error) => error.message.includes('too_many_lines') || Promise.reject(error),
    ),
  );
  say(`One line past the limit is refused in ${refusing.toFixed(2)} s`);

  return [
    { what: 'times the time to preview ten times the lines', value: large / small, atMost: 12 },
    {
      what: 'of the better rate of offline payments through the API',
      value: recorded / Math.max(inTurn, atOnce),
      atLeast: 1,
    },
  ];
}
