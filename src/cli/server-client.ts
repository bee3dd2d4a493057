import type { Command } from 'commander';
import { listenSchema, parseSettings, SetupError } from '../app/settings.ts';
import type { PurgeRequest } from '../http/index.ts';
import { loadSettings } from './environment.ts';
import { localUrl } from './listen.ts';

/** The flags of every command that talks to a running server. */
export function withServerUrlOptions(command: Command): Command {
  return command
    .option('--server <url>', 'the running server; where HOST and PORT say it listens')
    .option('--port <port>', 'the port that it listens on (PORT); 3000');
}

/** The URL and the secret of the server that a command talks to. */
export function findServer(flags: { server?: string }): { url: string; secret: string | undefined } {
  const { host, port, secret } = parseSettings(listenSchema, loadSettings(flags));
  if (flags.server !== undefined && !/^https?:$/.test(URL.parse(flags.server)?.protocol ?? '')) {
    throw new SetupError('--server must be an address such as http://127.0.0.1:3000.');
  }
  return { url: flags.server?.replace(/\/$/, '') ?? localUrl(host, port), secret };
}

export async function callServer(server: string, path: string, init: RequestInit = {}): Promise<Response> {
  try {
    return await fetch(server + path, { ...init, redirect: 'manual', signal: AbortSignal.timeout(60_000) });
  } catch (cause) {
    throw new SetupError(`No server answers at ${server}. Start it, or name it with --server or --port.`, { cause });
  }
}

/** Whether the server at this URL is wp-node. Rejects if no server responds. */
export async function isWpNodeServer(server: string): Promise<boolean> {
  const health = await callServer(server, '/_wp-node/health');
  const status = (await health.json().catch(() => null)) as { wordpress?: boolean } | null;
  return typeof status?.wordpress === 'boolean';
}

export function sendPurge(server: string, secret: string, request: PurgeRequest): Promise<Response> {
  return callServer(server, '/_wp-node/purge', {
    method: 'POST',
    headers: { authorization: `Bearer ${secret}`, 'content-type': 'application/json' },
    body: JSON.stringify(request),
  });
}
