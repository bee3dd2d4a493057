import { get } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { type Frontend, type Server, startBare } from './servers.ts';
import { type Load, load } from './wrk.ts';

export interface Plan {
  wordpress: string;
  seconds: number;
  rounds: number;
  encoding: string;
}

export interface Row extends Load {
  /** Requests a second, round by round. */
  rates: number[];
  bytes: number;
  memory?: number;
}

export type Race = Record<'bare' | 'cached' | 'rendered' | 'php', Row> & { pageCache?: Row };

/** V8 takes some thousands of renders to finish optimizing. */
const WARM_UP_SECONDS = 15;
const COLD_VISITS = 15;
/** A page with the theme's menu and sidebar, and no post of its own. */
const NOTHING_HERE = '/?p=2147483647';

function quantile(values: number[], share: number): number {
  return values.toSorted((one, other) => one - other)[Math.floor(values.length * share)] ?? Number.NaN;
}

export function median(values: number[]): number {
  return quantile(values, 0.5);
}

/** The quartiles of one rate against another. Only runs of one round are compared, since a machine's speed drifts. */
export function ratio(one: Row, other: Row): { low: number; middle: number; high: number } {
  const ratios = one.rates.map((rate, round) => rate / Number(other.rates[round]));
  return { low: quantile(ratios, 0.25), middle: median(ratios), high: quantile(ratios, 0.75) };
}

/** Loads each server in turn, round after round, so that a busy moment of the machine's falls on all alike. */
export async function race(
  plan: Plan,
  path: string,
  servers: { cached: Server; rendered: Server; pageCache?: Server },
): Promise<Race> {
  const { cached, rendered, pageCache } = servers;
  const page = await bytesAt(cached.url + path, plan.encoding);
  const bare = await startBare(page);
  const php = { url: plan.wordpress, memory: () => undefined };
  const runners = Object.entries({ bare, cached, rendered, php, ...(pageCache && { pageCache }) }).map(
    ([name, server]) => ({
      name,
      server,
      loads: [] as Load[],
      memory: [] as (number | undefined)[],
    }),
  );
  try {
    for (const { server } of runners)
      await load(server.url + path, server === rendered ? WARM_UP_SECONDS : WARM_UP_SECONDS / 3, plan.encoding);
    for (let round = 0; round < plan.rounds; round += 1) {
      for (const { server, loads, memory } of runners) {
        // PHP may be at work still on the requests that wrk left, and this one waits behind them.
        await time(php.url + path);
        loads.push(await load(server.url + path, plan.seconds, plan.encoding));
        memory.push(server.memory());
      }
    }
    const rows = runners.map(async ({ name, server, loads, memory }) => {
      const middle = (figure: keyof Load) => median(loads.map((one) => one[figure]));
      const bytes = await bytesAt(server.url + path, plan.encoding);
      const row: Row = {
        perSecond: middle('perSecond'),
        p50: middle('p50'),
        p99: middle('p99'),
        bytes: bytes.length,
        rates: loads.map(({ perSecond }) => perSecond),
        memory: Math.max(...memory.map(Number)) || undefined,
      };
      return [name, row];
    });
    return Object.fromEntries(await Promise.all(rows));
  } finally {
    await bare.stop();
  }
}

/** One visitor's wait for a page of which nothing is cached but what the whole site shares, beside PHP's. */
export async function cold({ wordpress }: Plan, path: string, frontend: Frontend) {
  const asked = async () =>
    Number(/^wp_node_wordpress_requests_total (\d+)/m.exec(await (await frontend.control('metrics')).text())?.[1]);
  const visits = { ours: [] as number[], php: [] as number[], requests: [] as number[] };
  for (let visit = 0; visit < COLD_VISITS; visit += 1) {
    await frontend.control('purge', { all: true });
    await time(frontend.url + NOTHING_HERE);
    const before = await asked();
    visits.ours.push(await time(frontend.url + path));
    visits.requests.push((await asked()) - before);
    visits.php.push(await time(wordpress + path));
  }
  return { ours: median(visits.ours), php: median(visits.php), requests: median(visits.requests) };
}

export async function time(url: string): Promise<number> {
  const started = performance.now();
  await (await fetch(url)).arrayBuffer();
  return performance.now() - started;
}

/** As they were sent: `fetch` would decompress them. */
function bytesAt(url: string, encoding: string): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    get(url, { headers: { 'accept-encoding': encoding } }, (response) =>
      response.statusCode === 200
        ? resolve(buffer(response))
        : reject(new Error(`${url} answered ${response.statusCode}. Name a page that exists, by its own path.`)),
    ).on('error', reject);
  });
}
