import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Forbids a folder to import from the named folders of ours. */
function layer(folder, forbidden, ...more) {
  const message = `${folder}/ may not import from ${forbidden.join('/, ')}/: see docs/architecture.md.`;
  const patterns = [{ regex: `^(\\.\\./)+(${forbidden.join('|')})/`, message }, ...more];
  return {
    files: [`${folder}/**`],
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
  };
}

export default defineConfig(
  { ignores: ['dist', 'test/fixtures'] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: 'error', 'max-lines': ['error', { max: 400, skipBlankLines: true, skipComments: true }] },
  },
  {
    files: ['{dsl,runtime,io,assurance,cli,bench}/**/*.{ts,tsx}'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/consistent-type-imports': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  {
    files: ['test/**'],
    languageOptions: { globals: { ...globals.mocha, ...globals.browser } },
  },
  layer('dsl', ['runtime', 'io', 'assurance', 'cli']),
  layer(
    'runtime',
    ['io', 'assurance', 'cli'],
    { regex: '^(\\.\\./)+dsl/(?!program\\.ts$)', message: "runtime/ knows only the program's types." },
    { regex: '^(\\.\\./)+dsl/program\\.ts$', allowTypeImports: true, message: 'Use `import type`.' },
  ),
  layer('io', ['assurance', 'cli']),
  layer('assurance', ['io', 'cli']),
);
