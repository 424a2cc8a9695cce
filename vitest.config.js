import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['spec-tests/**/*.test.ts'],
    setupFiles: ['spec-tests/support/setup.ts'],
    reporters: ['default', './spec-tests/support/coverage-reporter.ts'],
    testTimeout: 60_000,
    // Files share one module graph, so the engine is loaded and its kernels compiled once per worker.
    isolate: false,
    // Vitest leaves a core to its own process, which is nearly idle here.
    maxWorkers: '100%',
  },
});
