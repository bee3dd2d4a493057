import { defineConfig } from 'vitest/config';

export default defineConfig({
  // A test file's WordPress runs in a process of its own, and takes half a gigabyte.
  test: { include: ['test/**/*.test.ts'], testTimeout: 120_000, hookTimeout: 120_000, maxWorkers: 2 },
});
