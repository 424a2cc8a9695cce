import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['spec-tests/native/**/*.native.ts'], testTimeout: 120_000, hookTimeout: 120_000 },
});
