import js from '@eslint/js';
import typescript from 'typescript-eslint';

const OUTSIDE_THE_ENGINE = ['doors', 'tools'];

/** Keeps imports running one way: `layer` may import none of the `above` folders, nor Node. */
function layer(name, above) {
  const group = [...above, ...OUTSIDE_THE_ENGINE].map((folder) => `**/${folder}/**`);
  return {
    files: [`src/engine/${name}/**`],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            { group, message: `src/engine/${name} sits below that layer; see docs/architecture.md.` },
            { group: ['node:*'], message: `src/engine/${name} also runs in browsers.` },
          ],
        },
      ],
    },
  };
}

export default typescript.config(
  { ignores: ['dist/', 'out/', 'rasterizer-wasm/', 'src/generated/core-binary.ts', 'src/generated/report-assets.ts'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { rules: { 'no-undef': 'off', 'no-eval': 'error', 'no-new-func': 'error' } },
  {
    files: ['src/**/*.ts', 'scripts/**/*.ts', 'bench/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['spec-tests/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
  layer('registry', ['formats', 'model', 'commands', 'glsl', 'ir', 'codegen', 'device']),
  layer('formats', ['model', 'commands', 'glsl', 'ir', 'codegen', 'device']),
  layer('ir', ['model', 'commands', 'glsl', 'codegen', 'device']),
  layer('glsl', ['model', 'commands', 'codegen', 'device']),
  layer('codegen', ['model', 'commands', 'glsl', 'device']),
  layer('device', ['commands', 'glsl']),
  layer('model', ['commands', 'codegen', 'device']),
  layer('commands', []),
);
