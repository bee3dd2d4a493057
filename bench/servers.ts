import { execFileSync, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));

/** A server that the benchmark measures. */
export interface Server {
  url: string;
  /** Resident memory, in megabytes, if it is a Node process. */
  memory(): number | undefined;
  stop(): Promise<unknown>;
}

export interface Frontend extends Server {
  /** Asks one of the routes below /_wp-node. */
  control(route: string, body?: object): Promise<Response>;
}

export function startBare(body: Uint8Array): Promise<Server> {
  return start([here('bare.js')], {}, body);
}

/** `wp-node serve` with the starter theme. It uses the plugin if WP_NODE_SECRET is the plugin's. */
export async function startFrontend(wordpress: string, ...flags: string[]): Promise<Frontend> {
  const secret = process.env.WP_NODE_SECRET ?? randomUUID();
  const place = ['--url', wordpress, '--theme', here('../theme'), '--host', '127.0.0.1', '--port', '0'];
  const server = await start(
    [here('../bin/wp-node.js'), 'serve', ...place, '--ttl', '3600', '--workers', '1', ...flags],
    {
      WP_NODE_SECRET: secret,
      WP_NODE_LOG_LEVEL: 'error',
      // A page that is timed as cold must not have been rebuilt meanwhile.
      WP_NODE_REWARM: '0',
    },
  );
  const control: Frontend['control'] = (route, body) =>
    fetch(`${server.url}/_wp-node/${route}`, {
      headers: { authorization: `Bearer ${secret}` },
      ...(body && { method: 'POST', body: JSON.stringify(body) }),
    });
  return { ...server, control };
}

async function start(args: string[], env: Record<string, string>, input?: Uint8Array): Promise<Server> {
  const child = spawn(process.execPath, args, { env: { ...process.env, ...env }, stdio: ['pipe', 'pipe', 'inherit'] });
  const exited = once(child, 'exit');
  process.once('exit', () => child.kill());
  child.stdin.end(input);
  for await (const line of createInterface(child.stdout)) {
    const [url] = /http:\S+/.exec(line) ?? [];
    if (!url) continue;
    return {
      url,
      memory: () => Number(execFileSync('ps', ['-o', 'rss=', '-p', String(child.pid)])) / 1024,
      stop: () => (child.kill() ? exited : Promise.resolve()),
    };
  }
  throw new Error('A server did not start. Its own message is above.');
}
