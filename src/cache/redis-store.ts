import { randomUUID } from 'node:crypto';
import { deserialize, serialize } from 'node:v8';
import { type Entry, PURGE_ALL_TAG } from './entry.ts';
import type { PurgeBroadcaster, SharedStore } from './purge-broadcaster.ts';
import {
  createRedisConnection,
  REDIS_TIMEOUT_MILLISECONDS,
  type RedisConnection,
  unsupportedDeployment,
} from './redis-connection.ts';

interface RedisOptions {
  url: string;
  /** Instances with the same site share purges. */
  site: string;
  /** Called with an error when Redis becomes unavailable, and with undefined when it is back. */
  onChange?: (error: Error | undefined) => void;
}

/** Increase this whenever the format of an entry or of the sorted set changes. */
const FORMAT_VERSION = 1;
const RETRY_MILLISECONDS = 100;
/** With more unpublished purges than this, everything is purged when Redis is back. */
const MAX_UNPUBLISHED_PURGES = 1000;
const PURGE_ALL = [PURGE_ALL_TAG];

/**
 * Shares purges and entries through Redis. During an outage each instance works alone. Afterwards it publishes its own
 * purges, and catches up with the others'.
 */
export class RedisStore implements PurgeBroadcaster, SharedStore {
  readonly store: SharedStore = this;
  clock = 0;
  readonly #id = randomUUID();
  readonly #options: RedisOptions;
  readonly #purgesKey: string;
  #entryPrefix: string | undefined;
  #listener: (tags: readonly string[]) => void = () => {};
  #connections: [commands: RedisConnection, messages: RedisConnection] | undefined;
  #ready = false;
  /** While this instance may be missing purges: the time of the last one that it got. */
  #missedSince: number | undefined;
  readonly #unpublished = new Set<string[]>();
  #serverId: string | undefined;
  /** Set if the URL leads to a kind of Redis that cannot be used. */
  unsupported: 'Sentinel' | 'Cluster' | undefined;
  #timer: NodeJS.Timeout | undefined;
  #closed = false;

  constructor(options: RedisOptions) {
    this.#options = options;
    this.#purgesKey = `wp-node:${FORMAT_VERSION}:{${options.site}}:purges`;
  }

  get isReachable(): boolean {
    return this.#ready;
  }

  /** Resolves after the first attempt, even if it fails. Retries continue in the background. */
  async connect(): Promise<void> {
    const [commands, messages] = [this.#open(), this.#open()];
    this.#connections = [commands, messages];
    messages.on('message', (_, message) => this.#onMessage(message));
    let info = '';
    try {
      await Promise.all([commands.connect(), messages.connect()]);
      info = await commands.info('server').catch(() => '');
      await messages.subscribe(this.#purgesKey);
      await this.#catchUp(commands, /run_id:(\w+)/.exec(info)?.[1]);
      // A ping tells a dead connection from an idle one, and keeps Redis from closing an idle one.
      const ping = () => this.#tryCommand(() => Promise.all([commands.ping(), messages.ping()]));
      this.#timer = setInterval(ping, REDIS_TIMEOUT_MILLISECONDS / 2).unref();
    } catch (error) {
      this.unsupported = unsupportedDeployment(info, error as Error);
      this.#onConnectionLost(commands, error as Error);
    }
  }

  /** Starts sharing entries with the instances that have the same build. Until then only purges are shared. */
  shareEntries(build: string): void {
    this.#entryPrefix = `wp-node:${FORMAT_VERSION}:{${this.#options.site}}:${build}:`;
  }

  subscribe(purge: (tags: readonly string[]) => void): void {
    this.#listener = purge;
  }

  async publish(tags: readonly string[]): Promise<boolean> {
    // The purge is noted first, because the connection may be lost and restored before the command fails.
    const purge = this.#unpublished.size < MAX_UNPUBLISHED_PURGES ? [...tags] : PURGE_ALL;
    this.#unpublished.add(purge);
    if (!(await this.#tryCommand((redis) => redis.purgeTags(this.#purgesKey, this.#id, toJson(tags))))) return false;
    if (purge !== PURGE_ALL) this.#unpublished.delete(purge);
    // Later work must get a later stamp than this purge. The ping returns after the purge's own message has arrived.
    await this.#tryCommand(async () => this.#connections?.[1].ping());
    return true;
  }

  async get(key: string): Promise<Entry | undefined> {
    if (!this.#entryPrefix) return undefined;
    const found = await this.#tryCommand((redis) => redis.getEntryBuffer(this.#purgesKey, this.#entryPrefix + key));
    if (!found) return undefined;
    try {
      // Copy the bytes, or the entry's buffers would keep the whole network buffer in memory.
      const entry: Entry = deserialize(new Uint8Array(found[0]));
      return found[1] ? { ...entry, expires: Math.min(entry.expires, Date.now() - 1) } : entry;
    } catch {
      return undefined; // Written by a newer version of Node.
    }
  }

  set(key: string, entry: Entry, stamp: number, lifetime: number): void {
    if (!this.#entryPrefix) return;
    const tags = toJson([...entry.tags, ...entry.ownTags]);
    // A full Redis refuses new entries, but still works for everything else.
    void this.#tryCommand((redis) =>
      redis.setEntry(this.#entryPrefix + key, stamp, tags, serialize(entry), Math.ceil(lifetime)).catch(ignoreIfFull),
    );
  }

  close(): void {
    this.#closed = true;
    this.#disconnect();
  }

  #open(): RedisConnection {
    const redis = createRedisConnection(this.#options.url);
    redis.on('error', (error) => this.#onConnectionLost(redis, error));
    redis.on('end', () => this.#onConnectionLost(redis, new Error('The connection was closed.')));
    return redis;
  }

  /** Publishes the purges that the other instances have missed, and applies those that this one has. */
  async #catchUp(redis: RedisConnection, serverId: string | undefined): Promise<void> {
    const since = this.#missedSince;
    // A restarted Redis may have loaded a snapshot that is older than some purges.
    const isNewServer = serverId
      ? (await redis.swapServerId(`${this.#purgesKey}:server`, serverId)) !== serverId
      : since !== undefined;
    const mustPurgeAll = isNewServer || (this.#serverId !== undefined && this.#serverId !== serverId);
    // No `await` may come between this list and `#ready`, or a purge in that gap would not be published.
    const purges = [...this.#unpublished];
    const published = redis.purgeTags(
      this.#purgesKey,
      this.#id,
      toJson(mustPurgeAll ? PURGE_ALL : [...new Set(purges.flat())]),
    );
    const missed = since === undefined ? [] : redis.purgedSince(this.#purgesKey, since);
    this.#ready = true;
    const [clock, missedTags] = await Promise.all([published, missed]);
    for (const purge of purges) this.#unpublished.delete(purge);
    if (missedTags.length > 0) this.#listener(missedTags);
    this.clock = Math.max(this.clock, clock);
    this.#serverId = serverId;
    this.#missedSince = undefined;
    if (since !== undefined) this.#options.onChange?.(undefined);
  }

  #onMessage(message: string): void {
    const [clock, sender, tags] = JSON.parse(message) as [number, string, string[]];
    if (sender !== this.#id && tags.length > 0) this.#listener(tags);
    this.clock = Math.max(this.clock, clock);
  }

  async #tryCommand<T>(command: (redis: RedisConnection) => Promise<T>): Promise<T | undefined> {
    const redis = this.#ready ? this.#connections?.[0] : undefined;
    if (!redis) return undefined;
    try {
      return await command(redis);
    } catch (error) {
      this.#onConnectionLost(redis, error as Error);
      return undefined;
    }
  }

  #onConnectionLost(connection: RedisConnection, error: Error): void {
    if (this.#closed || !this.#connections?.some((current) => current === connection)) return;
    if (this.#missedSince === undefined) this.#options.onChange?.(error);
    this.#missedSince ??= this.clock;
    this.#disconnect();
    this.#timer = setTimeout(() => void this.connect(), RETRY_MILLISECONDS).unref();
  }

  #disconnect(): void {
    const connections = this.#connections ?? [];
    this.#connections = undefined;
    this.#ready = false;
    clearTimeout(this.#timer);
    for (const connection of connections) connection.disconnect();
  }
}

/** Redis's JSON parser rejects a lone surrogate. */
function toJson(tags: readonly string[]): string {
  return JSON.stringify(tags.map((tag) => Buffer.from(tag).toString()));
}

function ignoreIfFull(error: Error): void {
  if (!error.message.includes('OOM')) throw error;
}
