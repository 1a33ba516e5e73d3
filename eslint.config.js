import js from '@eslint/js';
import globals from 'globals';

const asMarkup = 'Names from the data must stay text: build elements with h().';

export default [
  { ignores: ['artifacts/'] },
  js.configs.recommended,
  {
    files: ['src/Modules/Dashboard/Web/**/*.js'],
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      'max-len': ['error', 140],
      'no-eval': 'error',
      'no-implied-eval': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
      'no-restricted-properties': [
        'error',
        ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map((property) => ({ property, message: asMarkup })),
      ],
    },
  },
];
