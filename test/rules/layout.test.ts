import { execFileSync } from 'node:child_process';

// In a process of its own, since ESLint loads its configuration outside jest's modules.
function complaintsAbout(files: [path: string, code: string][]) {
  const script = `
    import { ESLint } from 'eslint';
    import typescript from 'typescript-eslint';
    const eslint = new ESLint({ overrideConfig: typescript.configs.disableTypeChecked });
    const said = [];
    for (const [filePath, code] of ${JSON.stringify(files)}) {
      const [{ messages }] = await eslint.lintText(code, { filePath });
      said.push(messages.filter(({ ruleId }) => ruleId === 'tenure/layout').map((each) => each.message).join());
    }
    console.log(JSON.stringify(said));`;
  return JSON.parse(
    execFileSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' }),
  );
}

test('the linter lets a folder import only those below it', () => {
  expect(
    complaintsAbout([
      ['ledger/terms/a.ts', "import '../records/term.js';"],
      ['ledger/records/a.ts', "import type { A } from '../terms/quote.js';"],
      ['ledger/terms/a.ts', "export * from '../stripe/identify.js';"],
      ['ledger/new/a.ts', ''],
      ['api/routes/a.ts', "await import('../../pages/index.js');"],
      ['pages/admin/a.ts', "import '../../api/routes/index.js';"],
      ['workflows/a.ts', "import type { A } from '../activities/mail.js';"],
      ['workflows/a.ts', "import '../activities/mail.js';"],
      ['ledger/terms/a.ts', "import 'stripe';"],
    ]),
  ).toEqual([
    '',
    'ledger/records/ may not import ledger/terms/.',
    'ledger/terms/ may not import ledger/stripe/.',
    'Give ledger/new/ its place in eslint.config.js.',
    'api/routes/ may not import pages/.',
    'pages/admin/ may not import api/routes/.',
    '',
    'workflows/ may not import activities/.',
    'stripe belongs in gateways.',
  ]);
});
