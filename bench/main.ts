import { cpus } from 'node:os';
import { InvalidArgumentError, program } from 'commander';
import { cold, type Plan, type Race, type Row, race, ratio } from './measure.ts';
import { type PhpFpm, startPageCache } from './page-cache.ts';
import { firstVisits, type Visit } from './paint.ts';
import { startFrontend } from './servers.ts';
import { CONNECTIONS } from './wrk.ts';

const NAMES: Record<keyof Race, string> = {
  bare: 'bare node:http',
  cached: 'wp-node, cached',
  rendered: 'wp-node, --no-page-cache',
  php: "WordPress's PHP",
  pageCache: "WordPress in nginx's cache",
};

program
  .name('npm run bench --')
  .description(
    'Races wp-node against bare node:http, PHP and a page cache. It puts load on the site, so name a copy of your own.',
  )
  .argument('<url>', 'the WordPress site; with its WP_NODE_SECRET in the environment, the plugin is used')
  .argument('[paths...]', 'the pages to measure; the newest post and the largest category')
  .option('--seconds <count>', 'how long each run lasts', toCount, 2)
  .option('--rounds <count>', 'how many runs each figure is the median of', toCount, 15)
  .option('--encoding <name>', 'the Accept-Encoding to send, such as br', 'identity')
  .option('--fastcgi <address>', "the site's PHP-FPM, to measure it behind nginx's cache too")
  .option('--root <folder>', "the folder of WordPress's index.php, for --fastcgi")
  .action((url: string, paths: string[], flags) => bench({ ...flags, wordpress: url.replace(/\/$/, '') }, paths));

await program.parseAsync().catch((error) => program.error(`bench: ${error.message}`));

async function bench(plan: Plan & Partial<PhpFpm>, given: string[]): Promise<void> {
  const { fastcgi, root } = plan;
  if (fastcgi && !root) throw new Error('--fastcgi needs --root.');
  const pageCache = fastcgi && root ? await startPageCache(plan.wordpress, { fastcgi, root }) : undefined;
  const cached = await startFrontend(plan.wordpress);
  const rendered = await startFrontend(plan.wordpress, '--no-page-cache');
  const { plugin } = (await (await cached.control('health')).json()) as { plugin: boolean };
  console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}, ${plugin ? 'with' : 'no'} plugin`);
  console.log(`wrk -t1 -c${CONNECTIONS}, ${plan.encoding}, medians of ${plan.rounds} runs of ${plan.seconds} s`);
  console.log("Beside a ratio is the middle half of the rounds' own.");

  for (const path of given.length > 0 ? given : await usualPaths(plan.wordpress)) {
    console.log(`\n${path}`);
    const rows = await race(plan, path, { cached, rendered, pageCache });
    console.table(Object.fromEntries(Object.entries(rows).map(([key, row]) => [NAMES[key as keyof Race], cells(row)])));
    const { ours, php, requests } = await cold(plan, path, cached);
    console.log(`cached:          ${compared(rows.cached, rows.bare, 2)} of bare node:http`);
    if (rows.pageCache) console.log(`                 ${compared(rows.cached, rows.pageCache, 2)} of nginx's cache`);
    console.log(`--no-page-cache: ${compared(rows.rendered, rows.php, 1)} times PHP's rate`);
    console.log(
      `cold:            ${(ours / php).toFixed(2)} times PHP's time (${ours.toFixed(0)} ms against ${php.toFixed(0)} ms), in ${requests} request(s) to WordPress`,
    );

    const sites = Object.entries({
      cached: cached.url,
      php: plan.wordpress,
      ...(pageCache && { pageCache: pageCache.url }),
    });
    const visits = await firstVisits(sites.map(([, url]) => url + path));
    console.log('A first visit on a phone, at 150 ms and 1.6 Mbit/s:');
    console.table(
      Object.fromEntries(sites.map(([key], at) => [NAMES[key as keyof Race], visitCells(visits[at] as Visit)])),
    );
  }
  await Promise.all([cached.stop(), rendered.stop(), pageCache?.stop()]);
}

async function usualPaths(wordpress: string): Promise<string[]> {
  const first = async (route: string) => {
    const response = await fetch(`${wordpress}/?rest_route=/wp/v2/${route}&per_page=1&_fields=link`);
    const link = ((await response.json().catch(() => [])) as { link?: string }[])[0]?.link;
    if (link?.startsWith(wordpress)) return link.slice(wordpress.length);
    throw new Error('The REST API names no post and category at this address. Give their paths after it.');
  };
  return Promise.all([first('posts'), first('categories&orderby=count&order=desc')]);
}

function compared(one: Row, other: Row, digits: number): string {
  const { low, middle, high } = ratio(one, other);
  return `${middle.toFixed(digits)} (${low.toFixed(digits)} to ${high.toFixed(digits)})`;
}

function cells({ perSecond, p50, p99, bytes, memory }: Row): Record<string, number> {
  return {
    'requests/s': Math.round(perSecond),
    'p50 ms': Number(p50.toPrecision(3)),
    'p99 ms': Number(p99.toPrecision(3)),
    KB: Math.round(bytes / 1024),
    ...(memory && { 'resident MB': Math.round(memory) }),
  };
}

function visitCells({ firstPaint, largestPaint, bytes, requests }: Visit): Record<string, number> {
  return {
    'first paint ms': Math.round(firstPaint),
    'largest paint ms': Math.round(largestPaint),
    KB: Math.round(bytes / 1024),
    requests,
  };
}

function toCount(typed: string): number {
  if (/^[1-9]\d*$/.test(typed)) return Number(typed);
  throw new InvalidArgumentError('It must be a whole number, such as 5.');
}
