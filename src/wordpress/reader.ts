import type { Cache, Trace } from '../cache/index.ts';
import type { Awaitable } from '../support/index.ts';
import type { Links } from './links.ts';
import type { Client } from './rest/client.ts';
import type { Site } from './site/site.ts';
import type { Related, Source } from './source.ts';

/** What it takes to ask WordPress something and make records of the answer. */
export interface Connection {
  client: Client;
  site: Site;
  links: Links;
  /** Logs a peculiarity of the site, once. */
  warn(message: string): void;
}

export interface Reading extends Connection {
  source: Source;
}

/** Reads through the cache. Every question to WordPress goes this way, so identical ones in flight are merged. */
export interface Reader {
  readonly cache: Cache;
  site(): Awaitable<Site>;
  connect(): Promise<Reading>;
  read<T>(key: string, work: (reading: Reading, trace: Trace) => Promise<T>): Awaitable<T>;
  /** Stores, with the entry being built, the answer to a question that has not been asked yet. */
  offer(key: string, value: unknown, tags: string[], ownTags?: string[]): void;
  offerRelated(related: Related | undefined, site: Site): void;
}
