import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (file: string) => fileURLToPath(new URL(`src/${file}`, import.meta.url));

/** These send WordPress hundreds of requests, wait out its failures, or drive whole sites or the plugin. */
const LONG = [
  'test/app/{cdn,deploys,network,outages}.test.ts',
  'test/cache/redis-hosting.test.ts',
  'test/cli/{cache-warm,commands,doctor,running-servers,settings}.test.ts',
  'test/dev/everyday-work.test.ts',
  'test/facade/head.test.ts',
  'test/http/relay/*.test.ts',
  'test/invalidation/*.test.ts',
  'test/links/properties.test.ts',
  'test/parity/{beyond-php,plugin,urls}.test.ts',
  'test/plugin/{admin,previews,reading,upgrade,webhooks,zip}.test.ts',
  'test/rest/{client,compression-and-proxies,guarded-hosts,hosts}.test.ts',
  'test/sources/**/*.test.ts',
  'test/{starter-theme,tutorial}.test.ts',
  'test/wordpress/*.test.ts',
];

/** Needs the npm registry, and runs alone because packing rebuilds dist/. */
const PACKAGE = 'test/package.test.ts';

export default defineConfig({
  resolve: { alias: { 'wp-node/testing': source('testing.ts'), 'wp-node': source('index.ts') } },
  // A test file's WordPress runs in a process of its own, and takes half a gigabyte.
  test: {
    projects: [
      {
        extends: true,
        test: { name: 'quick', include: ['test/**/*.test.ts', 'theme/**/*.test.ts'], exclude: [...LONG, PACKAGE] },
      },
      { extends: true, test: { name: 'long', include: LONG } },
      { extends: true, test: { name: 'package', include: [PACKAGE] } },
    ],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 10_000 } },
    maxWorkers: 2,
  },
});
