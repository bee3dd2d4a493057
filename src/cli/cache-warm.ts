import { setTimeout as sleep } from 'node:timers/promises';
import { Command } from 'commander';
import pLimit from 'p-limit';
import { SetupError } from '../app/settings.ts';
import { findServer, isWpNodeServer, withServerUrlOptions } from './server-client.ts';
import { progressBar } from './warm/progress.ts';
import { listSitemapPaths } from './warm/sitemap.ts';
import { isStillCached, type WarmResult, warmPage } from './warm/warm-page.ts';

interface Flags {
  server?: string;
  sitemap?: string;
  concurrency: string;
  delay: string;
}

/** After this many failures WordPress is probably in trouble, so warming stops. */
const MAX_CONSECUTIVE_FAILURES = 5;

export const cacheWarm = withServerUrlOptions(new Command('cache:warm'))
  .description("fill a running server's cache from its sitemap")
  .option('--sitemap <path>', 'the sitemap; those that robots.txt names')
  .option('--concurrency <count>', 'how many pages to ask for at once', '2')
  .option('--delay <milliseconds>', 'how long to rest after each page that had to be made', '50')
  .action(async (flags: Flags) => {
    const throttle = { concurrency: toNumber(flags, 'concurrency', 1), delay: toNumber(flags, 'delay', 0) };
    const { url } = findServer(flags);
    if (!(await isWpNodeServer(url))) {
      throw new SetupError(`What answers at ${url} is not wp-node. Name the server with --server or --port.`);
    }
    const paths = await listSitemapPaths(url, flags.sitemap);
    const { origin } = new URL(url);
    const outcomes = await warmAll(origin, paths, throttle);

    for (const [path, { reason }] of outcomes) if (reason) console.error(`${path}: ${reason}`);
    const kinds = [...outcomes.values()].map(({ kind }) => kind);
    console.log(`${paths.length} ${paths.length === 1 ? 'page' : 'pages'} on ${url}: ${summarize(kinds)}.`);
    if (kinds.includes('failed')) {
      const summary = outcomes.size < paths.length ? 'Stopped, since page after page failed' : 'Some pages failed';
      throw new SetupError(`${summary}. Check that WordPress is up, and read the server's log.`);
    }
    const [first] = [...outcomes].find(([, { kind }]) => kind === 'warmed' || kind === 'already cached') ?? [];
    if (first === undefined)
      throw new SetupError('No page could be cached: each was refused, or made for one visitor.');
    if (!(await isStillCached(origin, first))) {
      console.error(
        `${first} is not cached for every visitor. Check that the site fits WP_NODE_CACHE_SIZE, that the ttl is not 0, and that several workers share a Redis.`,
      );
    }
  });

async function warmAll(origin: string, paths: string[], throttle: { concurrency: number; delay: number }) {
  const outcomes = new Map<string, WarmResult>();
  const advance = progressBar(paths.length);
  let consecutiveFailures = 0;
  await pLimit(throttle.concurrency).map(paths, async (path) => {
    if (consecutiveFailures >= MAX_CONSECUTIVE_FAILURES) return;
    const outcome = await warmPage(origin, path);
    outcomes.set(path, outcome);
    if (consecutiveFailures < MAX_CONSECUTIVE_FAILURES)
      consecutiveFailures = outcome.kind === 'failed' ? consecutiveFailures + 1 : 0;
    advance();
    if (outcome.kind !== 'already cached') await sleep(throttle.delay);
  });
  return outcomes;
}

function summarize(kinds: string[]): string {
  return [...new Set(kinds)].map((kind) => `${kinds.filter((other) => other === kind).length} ${kind}`).join(', ');
}

function toNumber(flags: Flags, name: 'concurrency' | 'delay', min: number): number {
  if (/^\d+$/.test(flags[name]) && Number(flags[name]) >= min) return Number(flags[name]);
  throw new SetupError(`--${name} must be a whole number, ${min} or more.`);
}
