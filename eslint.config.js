import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

const restrictImports = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });
const NO_APPS = {
  regex: '(^|/)(apps|gateway|worker|pin-service|archive|cli|web)/src/',
  message: 'Apps import libs, never each other.',
};
const NO_LIB_INTERNALS = { regex: '(^|/)libs/', message: 'Import a lib by its #name.' };
const PURE = {
  regex: '^(node:|@nestjs/|bullmq$|pg$|ioredis$|sharp$)',
  message: 'This lib also runs in a browser, or must stay free of input and output.',
};

export default defineConfig(
  { ignores: ['dist', 'coverage'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { rules: { 'no-undef': 'off', eqeqeq: 'error' } },
  {
    files: ['{apps,libs}/*/src/**/*.{ts,tsx}', '{bench,scripts}/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  { files: ['{apps,libs}/*/src/**'], rules: restrictImports(NO_APPS, NO_LIB_INTERNALS) },
  {
    files: ['libs/{biometry,biomjson,readers,client}/src/**'],
    rules: restrictImports(NO_APPS, NO_LIB_INTERNALS, PURE),
  },
  {
    files: ['**/test/**'],
    rules: {
      '@typescript-eslint/no-explicit-any': 'off',
      'no-restricted-syntax': [
        'error',
        {
          selector: 'MemberExpression[object.name=/^(it|test|describe)$/][property.name="only"]',
          message: 'No focused tests.',
        },
      ],
    },
  },
);
