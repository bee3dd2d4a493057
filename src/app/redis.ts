import { hash } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import type { Logger } from 'pino';
import type { RedisStore } from '../cache/redis-store.ts';
import { hashFolders } from './list-files.ts';
import { type Config, SetupError, unsupportedRedisMessage } from './settings.ts';
import type { ThemeRuntime } from './theme-runtime.ts';

/** Creates the site's Redis store, not yet connected. The Redis client is loaded only if it is configured. */
export async function createRedisStore(config: Config, log: Logger): Promise<RedisStore | undefined> {
  if (!config.redis) return undefined;
  const { RedisStore } = await import('../cache/redis-store.ts');
  return new RedisStore({
    url: config.redis,
    site: hash('sha1', config.url).slice(0, 12),
    onChange(error) {
      if (error)
        log.warn(`Redis cannot be reached, so this instance caches on its own. Check REDIS_URL. ${error.message}`);
      else log.info('Redis is back, and this instance has caught up with the purges that it missed.');
    },
  });
}

/** Makes the first attempt to connect. An outage is not an error, but a kind of Redis that can never work is. */
export async function connectRedis(redis: RedisStore): Promise<void> {
  await redis.connect();
  if (redis.unsupported) throw new SetupError(`REDIS_URL ${unsupportedRedisMessage(redis.unsupported)}`);
}

/** A hash of the code and settings that determine cached values, so that a deploy never reads outdated entries. */
export function buildHash(config: Config, theme: ThemeRuntime): string {
  const { publicUrl, username, ttl, secret, relay, media, domains, themes } = config;
  const packageCode = fileURLToPath(new URL('..', import.meta.url));
  const code = hashFolders(packageCode, ...theme.roots, ...themes.map(([, folder]) => folder));
  const build = [code, publicUrl, username, ttl, Boolean(secret), relay, media, domains, themes];
  return hash('sha1', JSON.stringify(build)).slice(0, 12);
}

/** The key that signs stack pushes inside cached fragments. Instances that share fragments need the same key. */
export function stackSigningKey({ redis, secret }: Config): string | undefined {
  return redis && hash('sha256', `views ${redis} ${secret}`);
}
