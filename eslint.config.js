import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { importRule } from './scripts/import-rule.js';

const root = import.meta.dirname;
const onlyCliReadsSettings = 'Only cli/ reads the environment; take the value as an argument.';

export default defineConfig(
  globalIgnores(['dist/', 'coverage/', '.ringback/', 'prisma/generated/']),
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    plugins: { ringback: { rules: { imports: importRule(root) } } },
    rules: { 'ringback/imports': 'error', eqeqeq: ['error', 'smart'] },
  },
  { files: ['**/*.ts'], extends: [tseslint.configs.recommended] },
  {
    files: ['**/*.ts'],
    ignores: ['test/**'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: root } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
      'max-lines': ['error', 300],
    },
  },
  {
    files: ['**/*.ts'],
    rules: {
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  {
    ignores: ['cli/**', 'bench/**', 'scripts/**', 'bin/**', 'test/**'],
    rules: {
      'no-restricted-properties': [
        'error',
        { object: 'process', property: 'env', message: onlyCliReadsSettings },
      ],
      'no-restricted-imports': [
        'error',
        ...['process', 'node:process'].map((name) => ({
          name,
          importNames: ['env'],
          message: onlyCliReadsSettings,
        })),
      ],
    },
  },
);
