import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

// A layer of lib/ may import only those before it.
const layers = [
  'native',
  'bytes',
  'intops',
  'digest',
  'crypto',
  'aead',
  'curve25519',
  'cbor',
  'noise',
  'waku',
  'node',
  'api',
  'cli',
];

const layerRules = layers.map((layer, i) => {
  const later = layers.slice(i + 1).join('|') || '(?!)';
  const upward = `^(\\.\\./)+(${later})\\b`;
  const message = `lib/${layer} may use only the layers before it: ${layers.join(', ')}.`;
  const patterns = [
    { regex: upward, message },
    { regex: '^hagane\\b', message: 'Inside lib/, import by relative path.' },
    ...(layer === 'native'
      ? []
      : [{ regex: '^node-gyp-build|\\.node$', message: 'Only lib/native loads the addon.' }]),
  ];
  const dynamic = `ImportExpression[source.value=/${upward.replaceAll('/', '\\u002f')}/]`;
  return {
    files: [`lib/${layer}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-syntax': ['error', { selector: dynamic, message }],
    },
  };
});

export default defineConfig(
  globalIgnores(['**/dist', '**/build/Release', '.cache', 'reference']),
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  layerRules,
);
