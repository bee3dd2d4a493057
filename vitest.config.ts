import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (file: string) => fileURLToPath(new URL(`src/${file}`, import.meta.url));

export default defineConfig({
  resolve: { alias: { 'wp-node/testing': source('testing.ts'), 'wp-node': source('index.ts') } },
  // A test file's WordPress runs in a process of its own, and takes half a gigabyte.
  test: {
    include: ['test/**/*.test.ts', 'theme/**/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
});
