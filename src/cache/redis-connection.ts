import { isIP } from 'node:net';
import { Redis } from 'ioredis';
import { GET_SCRIPT, PURGE_SCRIPT, PURGED_SINCE_SCRIPT, SET_SCRIPT, SWAP_SERVER_ID_SCRIPT } from './redis-scripts.ts';

export interface RedisConnection extends Redis {
  purgeTags(purges: string, sender: string, tags: string): Promise<number>;
  purgedSince(purges: string, time: number): Promise<string[]>;
  getEntryBuffer(purges: string, key: string): Promise<[entry: Buffer, expired: number] | null>;
  setEntry(key: string, stamp: number, tags: string, entry: Buffer, lifetime: number): Promise<unknown>;
  swapServerId(key: string, id: string): Promise<string | null>;
}

export const REDIS_TIMEOUT_MILLISECONDS = 1000;

/** A connection that is not open yet, and that does not reconnect by itself. */
export function createRedisConnection(url: string): RedisConnection {
  const { protocol, hostname } = new URL(url);
  const needsSni = protocol === 'rediss:' && !isIP(hostname.replace(/^\[|\]$/g, ''));
  return new Redis(url, {
    ...(needsSni && { tls: { servername: hostname } }),
    lazyConnect: true,
    enableOfflineQueue: false,
    retryStrategy: null,
    connectTimeout: REDIS_TIMEOUT_MILLISECONDS,
    commandTimeout: REDIS_TIMEOUT_MILLISECONDS,
    scripts: {
      purgeTags: { lua: PURGE_SCRIPT, numberOfKeys: 1 },
      purgedSince: { lua: PURGED_SINCE_SCRIPT, numberOfKeys: 1 },
      getEntry: { lua: GET_SCRIPT, numberOfKeys: 2 },
      setEntry: { lua: SET_SCRIPT, numberOfKeys: 1 },
      swapServerId: { lua: SWAP_SERVER_ID_SCRIPT, numberOfKeys: 1 },
    },
  }) as RedisConnection;
}

/** The kind of deployment that wp-node cannot use, if the server's INFO or an error shows that it is one. */
export function unsupportedDeployment(info: string, error: Error): 'Sentinel' | 'Cluster' | undefined {
  if (/^(?:redis|server)_mode:sentinel/m.test(info)) return 'Sentinel';
  return /^(?:MOVED|ASK|CLUSTERDOWN|CROSSSLOT)\b/.test(error.message) ? 'Cluster' : undefined;
}
