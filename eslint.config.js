import { dirname, join, relative } from 'node:path';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

// Every source folder. `inside` lists its own folders from the bottom up, with `.` for its loose
// files: each may import only those before it. `uses` lists the other folders that it may import,
// which stand before it here. So no two folders can import each other, even by way of others.
const LAYOUT = {
  domain: {
    inside:
      '. languages config people callers webhooks groups apps terms stripe payments seats applications messages announcements timeline books config-file files statements',
  },
  prisma: { inside: 'generated .' },
  client: { inside: '.' },
  gateways: { inside: '. files statements resend smtp stripe temporal webhooks', uses: 'domain' },
  ledger: {
    inside: `records callers audit access webhooks memberships members subscriptions groups seats
      applications terms payments dues messages sign-in apps reports announcements exports config imports personal-data
      people stripe corrections statements joining health books attention`,
    uses: 'domain prisma',
  },
  activities: { inside: '.', uses: 'domain gateways ledger' },
  // Types leave nothing in the workflow bundle, which must stay small and deterministic.
  workflows: { inside: 'scheduling term .', typesOf: 'domain activities' },
  workers: { inside: '.', uses: 'domain prisma gateways ledger activities workflows' },
  billing: { inside: '.', uses: 'domain gateways ledger' },
  api: { inside: 'http http/views http/papers routes .', uses: 'domain gateways ledger billing' },
  pages: {
    inside: 'frame parts sign-in apps account admin admin/list admin/settings .',
    uses: 'domain gateways ledger billing api/http',
  },
  cli: {
    inside: 'process embedded parts backup demo doctor files commands .',
    uses: 'domain prisma gateways ledger activities workflows workers billing api pages',
  },
};

// The folders in which another system's shapes stop.
const PACKAGES = {
  'stripe|resend|nodemailer': ['gateways'],
  'pg|@prisma/.*': ['prisma'],
  express: ['api', 'pages', 'client'],
  '@temporalio/.*': ['workflows', 'activities', 'workers', 'gateways'],
  'oidc-provider': ['pages'],
  'temporal-polyfill.*': ['domain'],
};

const words = (list = '') => list.split(/\s+/).filter(Boolean);
const FOLDERS = Object.entries(LAYOUT).flatMap(([top, { inside }]) =>
  words(inside).map((folder) => join(top, folder)),
);

function mayImport(from, to, typesOnly) {
  const [top] = from.split('/');
  const { uses, typesOf } = LAYOUT[top];
  const allowed = [top, ...words(uses), ...(typesOnly ? words(typesOf) : [])];
  return (
    FOLDERS.indexOf(to) <= FOLDERS.indexOf(from) &&
    allowed.some((folder) => `${to}/`.startsWith(`${folder}/`))
  );
}

const layout = {
  create(context) {
    const from = dirname(relative(import.meta.dirname, context.filename));
    const report = (node, message) => context.report({ node, message });
    if (!FOLDERS.includes(from))
      return { Program: (node) => report(node, `Give ${from}/ its place in eslint.config.js.`) };

    const check = ({ source, importKind, exportKind }) => {
      const name = source?.value;
      if (typeof name !== 'string') return;
      const to = dirname(join(from, name));
      if (name.startsWith('.') && !mayImport(from, to, (importKind ?? exportKind) === 'type'))
        report(source, `${from}/ may not import ${to}/.`);
      const [top] = from.split('/');
      for (const [pattern, homes] of Object.entries(PACKAGES)) {
        if (new RegExp(`^(${pattern})$`).test(name) && top !== 'cli' && !homes.includes(top))
          report(source, `${name} belongs in ${homes.join(', ')}.`);
      }
    };
    return {
      'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration': check,
    };
  },
};

export default defineConfig(
  { ignores: ['dist', 'prisma/generated', '.tenure*'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['**/*.{ts,tsx}'],
    extends: [typescript.configs.recommended],
    rules: { '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }] },
  },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: ['test/**', 'bench/**', 'prisma/prisma.config.ts'],
    extends: [typescript.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
      eqeqeq: 'error',
    },
  },
  {
    files: ['pages/**'],
    rules: {
      'no-restricted-properties': [
        'error',
        { property: 'req', message: 'Declare the input, so that the guard reads it too.' },
      ],
    },
  },
  {
    files: ['test/**'],
    languageOptions: { globals: globals.jest },
    rules: { '@typescript-eslint/no-explicit-any': 'off' },
  },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: ['test/**', 'bench/**'],
    plugins: { tenure: { rules: { layout } } },
    rules: { 'tenure/layout': 'error' },
  },
);
