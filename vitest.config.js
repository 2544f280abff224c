import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { bindImports } from './test/support/bind-imports.js';

// With this set, Node parses every certificate it knows at each start, which triples the cost of
// starting. The tests' processes inherit this environment, and they use no network but loopback.
delete process.env.NODE_EXTRA_CA_CERTS;

export default defineConfig({
  plugins: [bindImports],
  test: {
    include: ['{apps,packages}/*/src/**/*.test.ts', 'test/**/*.test.ts'],
    globalSetup: ['test/support/server-provider.ts'],
    setupFiles: ['test/support/seed-properties.ts'],
    reporters: ['default', './test/support/count-reporter.ts'],
    // Many tests wait for other processes, so even two cores have room for four files at once.
    maxWorkers: Math.max(4, availableParallelism() - 1),
    // A process runs one file after another, and imports the workspaces and drivers only once.
    isolate: false,
    restoreMocks: true,
    unstubEnvs: true,
    // Only what runs in the tests' own processes counts: not the built command, nor a pool's threads.
    coverage: {
      include: ['{apps,packages}/*/src/**/*.ts'],
      exclude: ['**/testing/**'],
      reporter: ['text-summary', 'html', 'json-summary'],
    },
    testTimeout: 120_000,
    hookTimeout: 60_000,
  },
});
