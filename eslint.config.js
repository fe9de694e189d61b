import js from '@eslint/js';
import ts from 'typescript-eslint';

const globals = names => Object.fromEntries(names.split(' ').map(name => [name, 'readonly']));

export default [
  { ignores: ['**/bin', '**/obj', '**/node_modules', 'tests/Clients/typed/api.d.ts'] },
  js.configs.recommended,
  ...ts.configs.recommendedTypeChecked.map(config => ({ ...config, files: ['**/*.ts'] })),
  {
    files: ['**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      curly: 'error',
      'no-cond-assign': ['error', 'always'],
      'no-multi-assign': 'error',
      'no-nested-ternary': 'error',
      'no-return-assign': ['error', 'always'],
      'no-sequences': ['error', { allowInParentheses: false }],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
    },
  },
  {
    files: ['**/*.js'],
    languageOptions: { globals: globals('process console fetch URL setTimeout performance window document Tandem') },
  },
];
