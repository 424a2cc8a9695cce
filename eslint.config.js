import js from '@eslint/js';
import typescript from 'typescript-eslint';

export default typescript.config(
  {
    ignores: [
      'dist/',
      '**/out/',
      'rasterizer-wasm/',
      'symbols-wasm/',
      'src/generated/core-binary.ts',
      'src/generated/report-assets.ts',
    ],
  },
  js.configs.recommended,
  typescript.configs.recommended,
  { rules: { 'no-undef': 'off', 'no-eval': 'error', 'no-new-func': 'error' } },
  { rules: { '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }] } },
  {
    files: ['src/**/*.ts', 'scripts/**/*.ts', 'bench/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['**/*.jsx'], languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } } },
  { files: ['spec-tests/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
);
