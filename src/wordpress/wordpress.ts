import { Cache, EVERYTHING, type Trace } from '../cache/index.ts';
import type { Awaitable } from '../support/index.ts';
import { Comments } from './comments.ts';
import { isRefusal, WordPressError } from './errors.ts';
import { FrontEnd, isUsualDocument } from './front-end.ts';
import { Links } from './links.ts';
import { Menus } from './menus.ts';
import { ask, isPluginGone, speaksWith } from './plugin/ask.ts';
import { CachePolicy } from './plugin/cache-policy.ts';
import { discoverPlugin, type Introduction } from './plugin/discover.ts';
import { Markups } from './plugin/markup.ts';
import { type PageQuestion, type Resolved, readVisit } from './plugin/pages.ts';
import { schemas } from './plugin/schemas.ts';
import { pluginSource } from './plugin/source.ts';
import { visit } from './plugin/visit.ts';
import { Posts } from './posts/posts.ts';
import type { Reader, Reading } from './reader.ts';
import { Client, type ClientOptions, type Key, type Params, toQueryString } from './rest/client.ts';
import { IDLE_ROUTE } from './rest/transport.ts';
import { isProper, type Site } from './site/site.ts';
import type { Related, Source } from './source.ts';
import { discoverSite } from './stock/discover.ts';
import { stockSource } from './stock/source.ts';
import { noticingUnlocked } from './stock/unlocked.ts';
import { tags } from './tags.ts';
import { Terms } from './terms.ts';
import { Users } from './users.ts';

interface WordPressOptions extends ClientOptions, Introduction {
  cache: Cache;
  /** Seconds for which an answer counts as fresh. Unless given, that depends on whether we are told of changes. */
  ttl: number | undefined;
  /** The blocks that the theme has views for. */
  blocks(): string[];
  /** The views that could take the place of a plugin's template. */
  views(): string[];
  /** Caches pages after `DONOTCACHEPAGE` and no-cache headers too. */
  ignoresNoCache?: boolean;
  /** On stock WordPress, reads its own page beside the REST API. */
  checksPages?: boolean;
  /** Hears that the cache has been emptied, because the plugin came or went. */
  onRestart?(): Promise<void>;
  /** Answers in WordPress's place. */
  fixed?: { site: Site; source?: Source };
}

const SITE_KEY = 'wp:site';
const UNTOLD_TTL = 60;
const TOLD_TTL = 86_400;
const SCRATCH_BYTES = 32 * 2 ** 20;

/** One WordPress site, as a logged-out visitor's page may see it. */
export class WordPress implements Reader {
  readonly cache: Cache;
  readonly posts: Posts = new Posts(this);
  readonly terms: Terms = new Terms(this);
  readonly users: Users = new Users(this);
  readonly comments: Comments = new Comments(this);
  readonly menus: Menus = new Menus(this);
  readonly frontEnd: FrontEnd = new FrontEnd(this);
  readonly markups: Markups;
  readonly #client: Client;
  readonly #options: WordPressOptions;
  readonly #policy: CachePolicy;
  readonly #warnings = new Set<string>();
  #ping: Promise<Status> | undefined;

  constructor(options: WordPressOptions, client = new Client(options)) {
    this.#options = options;
    this.#client = client;
    this.cache = options.cache;
    this.#policy = new CachePolicy(options.ignoresNoCache ?? false, this.warn);
    this.markups = new Markups(this, options.blocks, this.#policy);
  }

  get checksPages(): boolean {
    return this.#options.checksPages ?? false;
  }

  /** A site that is only what `source` has, for tests. */
  static fixed(site: Site, source: Source, cache: Cache): WordPress {
    const refuse = (): never => {
      throw new Error('A test has no REST API. Put the request behind a service, and replace that.');
    };
    const unused = {
      url: site.addresses.home,
      timeout: 0,
      concurrency: 1,
      frontend: '',
      stated: {},
      offerings: refuse,
      warn: refuse,
    };
    const client = new Proxy({} as Client, { get: refuse });
    return new WordPress(
      { ...unused, cache, ttl: undefined, blocks: () => [], views: () => [], fixed: { site, source } },
      client,
    );
  }

  /** The same site with an empty cache of its own, for a page that must leave nothing behind. */
  scratch(): WordPress {
    return new WordPress(this.#scratchOptions(), this.#client);
  }

  /** As `scratch`, for a visitor who offers a post's password. */
  async unlocked(key: Key): Promise<WordPress> {
    const fixed = { site: await this.site() };
    return new WordPress({ ...this.#scratchOptions(), fixed, key }, this.#client.withKey(key));
  }

  site(): Awaitable<Site> {
    return this.cache.remember(SITE_KEY, { tags: [tags.site] }, async (trace) => {
      const introduction = { ...this.#options, warn: this.warn };
      const site =
        this.#options.fixed?.site ||
        (this.#options.secret && (await discoverPlugin(this.#client, introduction))) ||
        (await discoverSite(this.#client, introduction.frontend, introduction.stated));
      trace.add({ tags: [], expires: this.#deadline(site) });
      return site;
    });
  }

  async connect(): Promise<Reading> {
    const site = await this.site();
    const connection = { client: this.#client, site, links: new Links(site.addresses), warn: this.warn };
    const { fixed, key } = this.#options;
    const source = site.plugin ? pluginSource(connection) : stockSource(connection);
    const opened = key && !site.plugin ? noticingUnlocked(source, connection, key) : source;
    return { ...connection, source: fixed?.source ?? opened };
  }

  read<T>(key: string, work: (reading: Reading, trace: Trace) => Promise<T>): Awaitable<T> {
    // It needs no ttl of its own: it reads the site, and so expires with that.
    return this.cache.remember(`wp:${key}`, {}, async (trace) => {
      trace.ownTags.push(tags.answers);
      const reading = await this.connect();
      return work(reading, trace).catch(async (error) => {
        if (!reading.site.plugin || !isPluginGone(error)) throw error;
        await this.#restart();
        return work(await this.connect(), trace);
      });
    });
  }

  offer(key: string, value: unknown, own: string[], ownTags: string[] = []): void {
    this.cache.trace?.offers.set(`wp:${key}`, {
      value,
      tags: [tags.site, ...own],
      ownTags: [tags.answers, ...ownTags],
    });
  }

  offerRelated(related: Related | undefined, site: Site): void {
    for (const post of related?.posts ?? []) this.posts.offer(post, site);
    for (const term of related?.terms ?? []) this.terms.offer(term);
    for (const user of related?.users ?? []) this.users.offer(user);
  }

  /** What WordPress answers to a URL, if the plugin is there to ask. */
  resolve(question: PageQuestion): Awaitable<Resolved | undefined> {
    const { address } = question;
    return this.read(`query:${JSON.stringify(question)}`, async (reading, trace) => {
      // The plugin may have gone since it was looked for.
      if (!reading.site.plugin) return undefined;
      const result = await visit(reading, {
        ...question,
        blocks: this.#options.blocks(),
        views: this.#options.views(),
      });
      this.#policy.apply(result, address, trace);
      const resolved = readVisit(this, reading, address, result, trace);
      const isUsual = resolved.kind === 'document' && resolved.status === 200 && isUsualDocument(address);
      trace.minor = resolved.kind === 'query' ? !isProper(resolved.query, address, reading.site) : !isUsual;
      return resolved;
    });
  }

  /** Any other route, as a visitor. Nothing is known of what it shows, so any purge drops the answer. */
  async api(route: string, params: Params): Promise<unknown> {
    const json = await this.read(`api:${route}?${toQueryString(params)}`, async ({ client }, trace) => {
      trace.tag([tags.anything]);
      try {
        return JSON.stringify((await client.get(route, params, { anonymous: true })).data);
      } catch (error) {
        if (!(error instanceof WordPressError) || !error.status || error.status >= 429) throw error;
        throw new WordPressError(error.message, { code: error.code, status: error.status, outage: false });
      }
    });
    return JSON.parse(json);
  }

  /** Whether WordPress and its plugin answer now. Callers at the same time share one request. */
  status(): Promise<Status> {
    this.#ping ??= this.#askStatus().finally(() => {
      this.#ping = undefined;
    });
    return this.#ping;
  }

  /** As `status`, but starts afresh if the plugin has been switched on or off. It also lets WordPress run its cron. */
  async check(): Promise<Status> {
    const status = await this.status();
    const known = this.cache.memory.get(SITE_KEY)?.value as Site | undefined;
    if (known && status.wordpress && status.plugin !== Boolean(known.plugin)) await this.#restart();
    return status;
  }

  /** Logs a peculiarity of the site, once. */
  readonly warn = (message: string): void => {
    if (!this.#warnings.has(message)) this.#options.warn(message);
    this.#warnings.add(message);
  };

  close(): Promise<void> {
    return this.#client.close();
  }

  async #restart(): Promise<void> {
    await this.cache.purge([EVERYTHING]);
    await this.#options.onRestart?.();
  }

  #scratchOptions(): WordPressOptions {
    const cache = new Cache({ budget: SCRATCH_BYTES, grace: 0 });
    return { ...this.#options, cache, ttl: TOLD_TTL, onRestart: undefined, warn: this.warn };
  }

  async #askStatus(): Promise<Status> {
    try {
      const pong = this.#options.secret && (await ask(this.#client, 'ping', schemas.protocols).catch(unlessRefused));
      if (pong) return { wordpress: true, plugin: speaksWith(pong) };
      await this.#client.get(IDLE_ROUTE);
      return { wordpress: true, plugin: false };
    } catch {
      return { wordpress: false, plugin: false };
    }
  }

  #deadline(site: Site): number {
    return Date.now() + (this.#options.ttl ?? (site.plugin?.frontend ? TOLD_TTL : UNTOLD_TTL)) * 1000;
  }
}

interface Status {
  wordpress: boolean;
  plugin: boolean;
}

function unlessRefused(error: unknown): undefined {
  if (!isRefusal(error)) throw error;
}
