import { listenSchema, parseSettings, SetupError } from '../app/settings.ts';
import { gatherSettings } from './environment.ts';
import { localUrl } from './listen.ts';

export const SERVER_OPTION = ['--server <url>', 'the running server; where HOST and PORT say it listens'] as const;

/** The server that a command is to talk to, and the secret that it has. */
export function findServer(flags: { server?: string }): { url: string; secret: string | undefined } {
  const { host, port, secret } = parseSettings(listenSchema, gatherSettings(flags));
  return { url: flags.server?.replace(/\/$/, '') ?? localUrl(host, port), secret };
}

export async function callServer(server: string, path: string, init: RequestInit = {}): Promise<Response> {
  try {
    return await fetch(server + path, { ...init, redirect: 'manual', signal: AbortSignal.timeout(60_000) });
  } catch (cause) {
    throw new SetupError(`No server answers at ${server}. Start it, or name it with --server or --port.`, { cause });
  }
}
