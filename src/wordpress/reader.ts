import type { Cache, Trace } from '../cache/index.ts';
import type { Links } from './links.ts';
import type { Client } from './rest/client.ts';
import type { Site } from './site/site.ts';

/** What it takes to ask WordPress something and make records of the answer. */
export interface Connection {
  client: Client;
  site: Site;
  links: Links;
}

/** Reads through the cache. Every question to WordPress goes this way, so identical ones in flight are merged. */
export interface Reader {
  readonly cache: Cache;
  site(): Promise<Site>;
  connection(): Promise<Connection>;
  read<T>(key: string, work: (connection: Connection, trace: Trace) => Promise<T>): Promise<T>;
  /** Logs a peculiarity of the site, once. */
  warn(message: string): void;
}
