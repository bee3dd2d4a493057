import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { SetupError } from '../app/settings.ts';

/** How long requests in flight have to finish once the server is told to stop. */
const DRAIN_MILLISECONDS = 20_000;
/** Longer than load balancers keep an idle connection, so that they never reuse one that is closing. */
const KEEP_ALIVE_MILLISECONDS = 65_000;

export async function listen(listener: RequestListener, host: string, port: number): Promise<Server> {
  const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MILLISECONDS }, listener);
  try {
    await once(server.listen({ port, host, backlog: 4096 }), 'listening');
    return server;
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    const message =
      code === 'EADDRINUSE'
        ? `Port ${port} is already in use. Stop what is using it, or choose another with --port or PORT.`
        : `Cannot listen on ${host}:${port} (${code}). Choose another address with --host and --port.`;
    throw new SetupError(message, { cause });
  }
}

/** Stops accepting connections, and resolves when the requests in flight have finished. */
export async function drain(server: Server): Promise<void> {
  const sweep = setInterval(() => server.closeIdleConnections(), 20);
  const timeout = setTimeout(() => server.closeAllConnections(), DRAIN_MILLISECONDS);
  // A busy keep-alive connection never becomes idle, so ask the client to close it.
  server.prependListener('request', (_, response) => response.setHeader('connection', 'close'));
  await once(server.close(), 'close');
  clearInterval(sweep);
  clearTimeout(timeout);
}

/** The URL at which this machine reaches a server that listens on `host`. */
export function localUrl(host: string, port: number): string {
  const name = ['0.0.0.0', '::'].includes(host) ? '127.0.0.1' : host;
  return `http://${name.includes(':') ? `[${name}]` : name}:${port}`;
}

export function portOf(server: Server): number {
  return (server.address() as AddressInfo).port;
}
