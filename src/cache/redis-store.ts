import { randomUUID } from 'node:crypto';
import { deserialize, serialize } from 'node:v8';
import { Redis } from 'ioredis';
import { type Entry, PURGE_ALL_TAG } from './entry.ts';
import type { PurgeBroadcaster, SharedStore } from './purge-broadcaster.ts';
import { GET_SCRIPT, PURGE_SCRIPT, SET_SCRIPT } from './redis-scripts.ts';

interface RedisOptions {
  url: string;
  /** Instances with the same site share purges. */
  site: string;
  /** Called with an error when Redis becomes unavailable, and with undefined when it is back. */
  onChange?: (error: Error | undefined) => void;
}

interface LuaCommands {
  purgeTags(purges: string, sender: string, tags: string): Promise<number>;
  getEntryBuffer(purges: string, key: string): Promise<Buffer | null>;
  setEntry(key: string, stamp: number, tags: string, entry: Buffer, lifetime: number): Promise<unknown>;
}

/** Increase this whenever the format of an entry or of the sorted set changes. */
const FORMAT_VERSION = 1;
const TIMEOUT_MILLISECONDS = 1000;
const RETRY_MILLISECONDS = 100;

/**
 * Shares purges and entries through Redis. During an outage each instance works alone; afterwards all caches are
 * purged.
 */
export class RedisStore implements PurgeBroadcaster, SharedStore {
  readonly store: SharedStore = this;
  clock = 0;
  readonly #id = randomUUID();
  readonly #options: RedisOptions;
  readonly #purgesKey: string;
  #entryPrefix: string | undefined;
  #listener: (tags: readonly string[]) => void = () => {};
  #connections: [commands: Redis & LuaCommands, messages: Redis] | undefined;
  #ready = false;
  /** Whether this instance may have missed purges, or failed to publish its own. */
  #wasDisconnected = false;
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
    try {
      await Promise.all([commands.connect(), messages.connect()]);
      await messages.subscribe(this.#purgesKey);
      const mustPurgeAll = (await this.#isNewServer(commands)) || this.#wasDisconnected;
      // No `await` may come between this purge and `#ready`, or a purge in that gap would not be published.
      if (this.#wasDisconnected) this.#listener([PURGE_ALL_TAG]);
      const joined = commands.purgeTags(this.#purgesKey, this.#id, JSON.stringify(mustPurgeAll ? [PURGE_ALL_TAG] : []));
      this.#ready = true;
      const clock = await joined;
      this.clock = Math.max(this.clock, clock);
      if (this.#wasDisconnected) this.#options.onChange?.(undefined);
      this.#wasDisconnected = false;
      // Without a ping, a dead connection would look like an idle one.
      this.#timer = setInterval(() => void this.#tryCommand(() => messages.ping()), TIMEOUT_MILLISECONDS).unref();
    } catch (error) {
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

  async publish(tags: readonly string[]): Promise<void> {
    const published = await this.#tryCommand((redis) => redis.purgeTags(this.#purgesKey, this.#id, toJson(tags)));
    // Later work must get a later stamp than this purge. The ping returns after the purge's own message has arrived.
    if (published) await this.#tryCommand(async () => this.#connections?.[1].ping());
  }

  async get(key: string): Promise<Entry | undefined> {
    if (!this.#entryPrefix) return undefined;
    const bytes = await this.#tryCommand((redis) => redis.getEntryBuffer(this.#purgesKey, this.#entryPrefix + key));
    try {
      // Copy the bytes, or the entry's buffers would keep the whole network buffer in memory.
      return bytes ? deserialize(new Uint8Array(bytes)) : undefined;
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

  #open(): Redis & LuaCommands {
    const redis = new Redis(this.#options.url, {
      lazyConnect: true,
      enableOfflineQueue: false,
      retryStrategy: null,
      connectTimeout: TIMEOUT_MILLISECONDS,
      commandTimeout: TIMEOUT_MILLISECONDS,
      scripts: {
        purgeTags: { lua: PURGE_SCRIPT, numberOfKeys: 1 },
        getEntry: { lua: GET_SCRIPT, numberOfKeys: 2 },
        setEntry: { lua: SET_SCRIPT, numberOfKeys: 1 },
      },
    });
    redis.on('error', (error) => this.#onConnectionLost(redis, error));
    redis.on('end', () => this.#onConnectionLost(redis, new Error('The connection was closed.')));
    return redis as Redis & LuaCommands;
  }

  /** A restarted Redis may have loaded a snapshot that is older than some purges. */
  async #isNewServer(redis: Redis): Promise<boolean> {
    const runId = /run_id:(\w+)/.exec(await redis.info('server').catch(() => ''))?.[1];
    return runId !== undefined && (await redis.getset(`${this.#purgesKey}:server`, runId)) !== runId;
  }

  #onMessage(message: string): void {
    const [clock, sender, tags] = JSON.parse(message) as [number, string, string[]];
    if (sender !== this.#id && tags.length > 0) this.#listener(tags);
    this.clock = Math.max(this.clock, clock);
  }

  async #tryCommand<T>(command: (redis: Redis & LuaCommands) => Promise<T>): Promise<T | undefined> {
    const redis = this.#ready ? this.#connections?.[0] : undefined;
    if (!redis) return undefined;
    try {
      return await command(redis);
    } catch (error) {
      this.#onConnectionLost(redis, error as Error);
      return undefined;
    }
  }

  #onConnectionLost(connection: Redis, error: Error): void {
    if (this.#closed || !this.#connections?.some((current) => current === connection)) return;
    if (!this.#wasDisconnected) this.#options.onChange?.(error);
    this.#wasDisconnected = true;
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
