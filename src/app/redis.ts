import { hash } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import type { Logger } from 'pino';
import type { RedisPeers } from '../cache/redis.ts';
import { fingerprintOf } from './list-files.ts';
import type { Config } from './settings.ts';
import type { RunningTheme } from './theme-runtime.ts';

/** The site's Redis, not yet connected. Its client is loaded only for those who use it. */
export async function redisFor(config: Config, log: Logger): Promise<RedisPeers | undefined> {
  if (!config.redis) return undefined;
  const { RedisPeers } = await import('../cache/redis.ts');
  return new RedisPeers({
    url: config.redis,
    site: hash('sha1', config.url).slice(0, 12),
    onChange(error) {
      if (error)
        log.warn(`Redis cannot be reached, so this instance caches on its own. Check REDIS_URL. ${error.message}`);
      else log.info('Redis is back. Every instance has dropped its cache, in case it missed a purge.');
    },
  });
}

/** A hash of all that decides what an entry holds. A deploy that changes any of it must not find the old entries. */
export function buildOf({ publicUrl, username, ttl, secret }: Config, theme: RunningTheme): string {
  const ownCode = fileURLToPath(new URL('..', import.meta.url));
  const build = [fingerprintOf(ownCode, ...theme.roots), publicUrl, username, ttl, Boolean(secret)];
  return hash('sha1', JSON.stringify(build)).slice(0, 12);
}

/** What marks a push to a stack inside a cached fragment. Instances that share fragments must agree on it. */
export function viewKeyFor({ redis, secret }: Config): string | undefined {
  return redis && hash('sha256', `views ${redis} ${secret}`);
}
