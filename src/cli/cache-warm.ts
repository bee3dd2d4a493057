import { setTimeout as sleep } from 'node:timers/promises';
import { Command } from 'commander';
import pLimit from 'p-limit';
import { SetupError } from '../app/settings.ts';
import { findServer, isWpNodeServer, withServerUrlOptions } from './server-client.ts';
import { progressBar } from './warm/progress.ts';
import { listPages } from './warm/sitemap.ts';
import { isStillCached, type WarmResult, warmPage } from './warm/warm-page.ts';

interface Flags {
  server?: string;
  sitemap?: string;
  concurrency: string;
  delay: string;
}

/** Past this, WordPress is taken to be in trouble, and is left alone. */
const MOST_FAILURES_IN_A_ROW = 5;

export const cacheWarm = withServerUrlOptions(new Command('cache:warm'))
  .description("fill a running server's cache from its sitemap")
  .option('--sitemap <path>', 'the sitemap; those that robots.txt names')
  .option('--concurrency <count>', 'how many pages to ask for at once', '2')
  .option('--delay <milliseconds>', 'how long to rest after each page that had to be made', '50')
  .action(async (flags: Flags) => {
    const pace = { concurrency: toNumber(flags, 'concurrency', 1), delay: toNumber(flags, 'delay', 0) };
    const { url } = findServer(flags);
    if (!(await isWpNodeServer(url))) {
      throw new SetupError(`What answers at ${url} is not wp-node. Name the server with --server or --port.`);
    }
    const paths = await listPages(url, flags.sitemap);
    const { origin } = new URL(url);
    const outcomes = await visitAll(origin, paths, pace);

    for (const [path, { reason }] of outcomes) if (reason) console.error(`${path}: ${reason}`);
    const kinds = [...outcomes.values()].map(({ kind }) => kind);
    console.log(`${paths.length} ${paths.length === 1 ? 'page' : 'pages'} on ${url}: ${summarize(kinds)}.`);
    if (kinds.includes('failed')) {
      const what = outcomes.size < paths.length ? 'Stopped, since page after page failed' : 'Some pages failed';
      throw new SetupError(`${what}. Check that WordPress is up, and read the server's log.`);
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

async function visitAll(origin: string, paths: string[], pace: { concurrency: number; delay: number }) {
  const outcomes = new Map<string, WarmResult>();
  const advance = progressBar(paths.length);
  let failuresInARow = 0;
  await pLimit(pace.concurrency).map(paths, async (path) => {
    if (failuresInARow >= MOST_FAILURES_IN_A_ROW) return;
    const outcome = await warmPage(origin, path);
    outcomes.set(path, outcome);
    if (failuresInARow < MOST_FAILURES_IN_A_ROW) failuresInARow = outcome.kind === 'failed' ? failuresInARow + 1 : 0;
    advance();
    if (outcome.kind !== 'already cached') await sleep(pace.delay);
  });
  return outcomes;
}

function summarize(kinds: string[]): string {
  return [...new Set(kinds)].map((kind) => `${kinds.filter((other) => other === kind).length} ${kind}`).join(', ');
}

function toNumber(flags: Flags, name: 'concurrency' | 'delay', least: number): number {
  if (/^\d+$/.test(flags[name]) && Number(flags[name]) >= least) return Number(flags[name]);
  throw new SetupError(`--${name} must be a whole number, ${least} or more.`);
}
