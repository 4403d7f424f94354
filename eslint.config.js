import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

// What each folder may import of ours. docs/architecture.md says why.
const MAY_IMPORT = {
  domain: [],
  prisma: [],
  ledger: ['domain', 'prisma'],
  workflows: [],
  activities: ['ledger', 'domain', 'gateways'],
  gateways: ['domain'],
  workers: ['domain', 'prisma', 'ledger', 'workflows', 'activities', 'gateways'],
  api: ['ledger', 'domain', 'gateways'],
  client: [],
};
// Types leave nothing in the workflow bundle, which must stay small and deterministic.
const MAY_IMPORT_TYPES = { workflows: ['domain', 'activities'] };
const FOLDERS = [...Object.keys(MAY_IMPORT), 'cli', 'test', 'bench'];

// The folders in which another system's shapes stop.
const PACKAGES = {
  'stripe|resend': ['gateways'],
  'pg|@prisma/.*': ['prisma'],
  express: ['api', 'client'],
  '@temporalio/.*': ['workflows', 'activities', 'workers', 'gateways'],
  'temporal-polyfill': ['domain'],
};

const boundaries = Object.entries(MAY_IMPORT).map(([folder, allowed]) => ({
  files: [`${folder}/**/*.{ts,tsx}`],
  rules: {
    '@typescript-eslint/no-restricted-imports': [
      'error',
      {
        patterns: [
          ...FOLDERS.filter((other) => other !== folder && !allowed.includes(other)).map(
            (other) => ({
              regex: `^(\\.\\./)+${other}/`,
              allowTypeImports: MAY_IMPORT_TYPES[folder]?.includes(other) ?? false,
              message: `${folder}/ may not import ${other}/.`,
            }),
          ),
          ...Object.entries(PACKAGES)
            .filter(([, homes]) => !homes.includes(folder))
            .map(([name, homes]) => ({
              regex: `^(${name})$`,
              message: `It belongs in ${homes.join(', ')}.`,
            })),
        ],
      },
    ],
  },
}));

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
    files: ['test/**'],
    languageOptions: { globals: globals.jest },
    rules: { '@typescript-eslint/no-explicit-any': 'off' },
  },
  boundaries,
);
