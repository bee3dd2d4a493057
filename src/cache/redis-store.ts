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
  /** Hears when Redis is lost, and when it is back. */
  onChange?: (error: Error | undefined) => void;
}

interface LuaCommands {
  purgeTags(purges: string, sender: string, tags: string): Promise<number>;
  getEntryBuffer(purges: string, key: string): Promise<Buffer | null>;
  setEntry(key: string, stamp: number, tags: string, entry: Buffer, life: number): Promise<unknown>;
}

/** Raise it whenever an entry's bytes, or the sorted set's members, come to mean something else. */
const FORMAT_VERSION = 1;
const TIMEOUT_MILLISECONDS = 1000;
const RETRY_MILLISECONDS = 100;

/** Instances that share a Redis. While it is away each serves on its own, and when it is back all start afresh. */
export class RedisStore implements PurgeBroadcaster, SharedStore {
  readonly store: SharedStore = this;
  clock = 0;
  readonly #id = randomUUID();
  readonly #options: RedisOptions;
  readonly #purges: string;
  #entryPrefix: string | undefined;
  #listener: (tags: readonly string[]) => void = () => {};
  #connections: [commands: Redis & LuaCommands, messages: Redis] | undefined;
  #ready = false;
  /** Whether purges may have been missed, by this instance or from it. */
  #wasAway = false;
  #timer: NodeJS.Timeout | undefined;
  #closed = false;

  constructor(options: RedisOptions) {
    this.#options = options;
    this.#purges = `wp-node:${FORMAT_VERSION}:{${options.site}}:purges`;
  }

  get isReachable(): boolean {
    return this.#ready;
  }

  /** Resolves after the first attempt, however it went. Later ones go on in the background. */
  async connect(): Promise<void> {
    const [commands, messages] = [this.#open(), this.#open()];
    this.#connections = [commands, messages];
    messages.on('message', (_, message) => this.#hear(message));
    try {
      await Promise.all([commands.connect(), messages.connect()]);
      await messages.subscribe(this.#purges);
      const mustForget = (await this.#isNewServer(commands)) || this.#wasAway;
      // Nothing may come between dropping what was kept and being ready, or a purge there would go untold.
      if (this.#wasAway) this.#listener([PURGE_ALL_TAG]);
      const joined = commands.purgeTags(this.#purges, this.#id, JSON.stringify(mustForget ? [PURGE_ALL_TAG] : []));
      this.#ready = true;
      const clock = await joined;
      this.clock = Math.max(this.clock, clock);
      if (this.#wasAway) this.#options.onChange?.(undefined);
      this.#wasAway = false;
      // A connection that has silently died would otherwise just seem quiet.
      this.#timer = setInterval(() => void this.#attempt(() => messages.ping()), TIMEOUT_MILLISECONDS).unref();
    } catch (error) {
      this.#lose(commands, error as Error);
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
    const told = await this.#attempt((redis) => redis.purgeTags(this.#purges, this.#id, toJson(tags)));
    // Work that begins after this purge must be stamped after it, which takes hearing it come round.
    if (told) await this.#attempt(async () => this.#connections?.[1].ping());
  }

  async get(key: string): Promise<Entry | undefined> {
    if (!this.#entryPrefix) return undefined;
    const bytes = await this.#attempt((redis) => redis.getEntryBuffer(this.#purges, this.#entryPrefix + key));
    try {
      // Copied, since the entry's buffers would otherwise keep the whole of a network read alive.
      return bytes ? deserialize(new Uint8Array(bytes)) : undefined;
    } catch {
      return undefined; // Written by a later Node.
    }
  }

  set(key: string, entry: Entry, stamp: number, life: number): void {
    if (!this.#entryPrefix) return;
    const tags = toJson([...entry.tags, ...entry.ownTags]);
    // A full Redis refuses entries, and is still good for all else.
    void this.#attempt((redis) =>
      redis.setEntry(this.#entryPrefix + key, stamp, tags, serialize(entry), Math.ceil(life)).catch(ignoreIfFull),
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
    redis.on('error', (error) => this.#lose(redis, error));
    redis.on('end', () => this.#lose(redis, new Error('The connection was closed.')));
    return redis as Redis & LuaCommands;
  }

  /** A Redis that has restarted may have come back from a snapshot that is older than some purges. */
  async #isNewServer(redis: Redis): Promise<boolean> {
    const run = /run_id:(\w+)/.exec(await redis.info('server').catch(() => ''))?.[1];
    return run !== undefined && (await redis.getset(`${this.#purges}:server`, run)) !== run;
  }

  #hear(message: string): void {
    const [clock, sender, tags] = JSON.parse(message) as [number, string, string[]];
    if (sender !== this.#id && tags.length > 0) this.#listener(tags);
    this.clock = Math.max(this.clock, clock);
  }

  async #attempt<T>(command: (redis: Redis & LuaCommands) => Promise<T>): Promise<T | undefined> {
    const redis = this.#ready ? this.#connections?.[0] : undefined;
    if (!redis) return undefined;
    try {
      return await command(redis);
    } catch (error) {
      this.#lose(redis, error as Error);
      return undefined;
    }
  }

  #lose(connection: Redis, error: Error): void {
    if (this.#closed || !this.#connections?.some((own) => own === connection)) return;
    if (!this.#wasAway) this.#options.onChange?.(error);
    this.#wasAway = true;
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

/** Redis's JSON reader refuses half a surrogate pair. */
function toJson(tags: readonly string[]): string {
  return JSON.stringify(tags.map((tag) => Buffer.from(tag).toString()));
}

function ignoreIfFull(error: Error): void {
  if (!error.message.includes('OOM')) throw error;
}
