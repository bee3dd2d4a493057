import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { Cache } from '../../src/cache/cache.ts';
import { PageCache } from '../../src/http/pages/page-cache.ts';
import { cacheTags } from '../../src/invalidation/index.ts';

const PATHS = ['/a', '/b', '/c', '/d', '/e'];

/** Cached pages that have all expired. From then on, a render ends only when the test lets it. */
async function expiredPages() {
  const cache = new Cache({ budget: 2 ** 24, grace: 60 });
  let running: Map<string, () => void> | undefined;
  const render = async ({ path }) => {
    if (running) await new Promise((finish) => running.set(path, finish));
    return { status: 200, body: path, isCanonical: true };
  };
  const pages = new PageCache({ cache, keyPrefix: '', render, pageCache: true, rewarm: 0, maxRefreshes: 2 });
  const visit = async (path) => (await pages.get({ path, search: '' }, () => new Headers(), 'br')).outcome;
  for (const path of PATHS) await visit(path);
  await cache.expire([cacheTags.pages], 'now');
  running = new Map();
  for (const path of [...PATHS, ...PATHS]) expect(await visit(path)).toBe('stale');
  await sleep(20);
  return { cache, pages, visit, running };
}

it('refreshes expired pages a few at a time, and all of them in the end', async () => {
  const { pages, running } = await expiredPages();
  expect([...running.keys()]).toEqual(['/a', '/b']);
  const freshPaths = () => {
    for (const finish of running.values()) finish();
    return PATHS.filter((path) => pages.fresh({ path, search: '' }));
  };
  await expect.poll(freshPaths).toEqual(PATHS);
});

it('lets a visitor pass the queue, if a purge has dropped a page that waits in it', async () => {
  const { cache, visit, running } = await expiredPages();
  await cache.purge([cacheTags.pages]);
  const outcome = visit('/e');
  await expect.poll(() => [...running.keys()]).toEqual(['/a', '/b', '/e']);
  running.get('/e')();
  expect(await outcome).toBe('miss');
});
