import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const BASE = ['model', 'math', 'runtime', 'net', 'format'];
const STREAMS = [...BASE, 'sources', 'operators', 'sinks'];
/** For each folder of src/: the other folders that it may import and, where they are limited, the packages. */
const LAYERS = {
  model: { folders: [], packages: [] },
  math: { folders: ['model'], packages: ['ml-matrix'] },
  format: { folders: ['model'], packages: [] },
  runtime: { folders: ['model', 'format'] },
  net: { folders: ['model', 'runtime'] },
  sources: { folders: BASE },
  operators: { folders: ['model', 'math', 'runtime', 'format'], packages: ['rxjs'] },
  sinks: { folders: [...BASE, 'operators'] },
  pipelines: { folders: STREAMS },
  commands: { folders: [...STREAMS, 'pipelines'] },
  cli: { folders: ['pipelines', 'commands', 'model', 'runtime', 'format'] },
  viewer: { folders: ['model', 'format'], packages: ['uplot', 'preact'] },
};

function importRules([layer, { folders, packages }]) {
  const banned = Object.keys(LAYERS).filter((other) => other !== layer && !folders.includes(other));
  const patterns = [
    {
      regex: `^(\\.\\.\\/)+((${banned.join('|')})\\/|(index|testing)\\.js)|^wheeltrack`,
      message: `Of the other folders, src/${layer} may import: ${folders.join(', ') || 'none'}.`,
    },
  ];
  if (packages) {
    patterns.push({
      regex: `^(?!${['\\.', ...packages].join('|')})`,
      message: `Of the packages, src/${layer} may import: ${packages.join(', ') || 'none'}.`,
    });
  }
  const dynamic = patterns.map(({ regex, message }) => ({
    selector: `ImportExpression[source.value=/${regex.replaceAll('\\/', '\\x2F')}/]`,
    message,
  }));
  return {
    files: [`src/${layer}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-syntax': ['error', ...dynamic],
      ...(packages && { 'no-restricted-globals': ['error', 'process', 'Buffer'] }),
    },
  };
}

export default defineConfig(
  { ignores: ['dist', 'coverage', 'test/fixtures'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['src/**/*.{ts,tsx}', 'bench/**/*.ts', 'examples/**/*.ts'],
    ignores: ['**/*.test.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  // The numeric kernels index flat arrays within bounds that their loops set.
  { files: ['src/math/**', 'bench/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  Object.entries(LAYERS).map(importRules),
);
