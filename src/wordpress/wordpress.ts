import type { Cache, Trace } from '../cache/index.ts';
import { Comments } from './comments.ts';
import { WordPressError } from './errors.ts';
import { Links } from './links.ts';
import { Menus } from './menus.ts';
import { Posts } from './posts/posts.ts';
import type { Connection, Reader } from './reader.ts';
import type { PostRecord } from './records.ts';
import { Client, type ClientOptions, type Params, toQueryString } from './rest/client.ts';
import { discoverSite } from './site/discover.ts';
import { askFrontEnd, type Verdict } from './site/front-end.ts';
import { measurePageSize } from './site/page-size.ts';
import { pathOf, type Site, type SiteOptions } from './site/site.ts';
import { tags } from './tags.ts';
import { Terms } from './terms.ts';
import { Users } from './users.ts';

export interface WordPressOptions extends ClientOptions {
  cache: Cache;
  /** Seconds for which an answer counts as fresh. */
  ttl: number;
  /** The frontend's address, or '' for root-relative links. */
  frontend: string;
  /** Settings that the theme states, for where WordPress does not. */
  stated: SiteOptions;
  warn: (message: string) => void;
}

/** How many pages are tried as the posts page, on releases that do not name it. */
const POSTS_PAGE_CANDIDATES = 30;

/** One WordPress site, as a logged-out visitor's page may see it. */
export class WordPress implements Reader {
  readonly cache: Cache;
  readonly posts: Posts = new Posts(this);
  readonly terms: Terms = new Terms(this);
  readonly users: Users = new Users(this);
  readonly comments: Comments = new Comments(this);
  readonly menus: Menus = new Menus(this, this.posts, this.terms);
  readonly #client: Client;
  readonly #options: WordPressOptions;
  readonly #warnings = new Set<string>();
  #ping: Promise<boolean> | undefined;

  constructor(options: WordPressOptions) {
    this.#options = options;
    this.#client = new Client(options);
    this.cache = options.cache;
  }

  site(): Promise<Site> {
    const { ttl, frontend, stated } = this.#options;
    return this.cache.remember('wp:site', { ttl, tags: [tags.site] }, () =>
      discoverSite(this.#client, frontend, stated),
    );
  }

  async connection(): Promise<Connection> {
    const site = await this.site();
    return { client: this.#client, site, links: new Links(site.addresses) };
  }

  read<T>(key: string, work: (connection: Connection, trace: Trace) => Promise<T>): Promise<T> {
    return this.cache.remember(`wp:${key}`, { ttl: this.#options.ttl }, async (trace) => {
      trace.ownTags.push(tags.answers);
      return work(await this.connection(), trace);
    });
  }

  /** Any other route, as a visitor. Nothing is known of what it shows, so any purge drops the answer. */
  async api(route: string, params: Params): Promise<unknown> {
    const json = await this.read(`api:${route}?${toQueryString(params)}`, async ({ client }, trace) => {
      trace.tag([tags.anything]);
      try {
        return JSON.stringify((await client.get(route, params)).data);
      } catch (error) {
        if (!(error instanceof WordPressError) || !error.status || error.status >= 429) throw error;
        throw new WordPressError(error.message, { code: error.code, status: error.status, outage: false });
      }
    });
    return JSON.parse(json);
  }

  postsPerPage(): Promise<number> {
    return this.read(
      'page-size',
      async ({ client, site }) => site.options.posts_per_page ?? measurePageSize(client, site),
    );
  }

  /** What WordPress's own front end answers for a path below its home. */
  verdict(path: string): Promise<Verdict> {
    return this.read(`verdict:${path}`, async ({ client, site, links }, trace) => {
      trace.tag([tags.anything]);
      trace.minor = true;
      return site.hasFrontEnd ? askFrontEnd(client, links, path) : { kind: 'silent' };
    });
  }

  /** Before 6.8 REST does not name the posts page, but it is the one page whose front end names no record. */
  async isPostsPage(page: PostRecord): Promise<boolean> {
    const site = await this.site();
    if (page.type !== 'page' || site.showsPostsOnFront || page.id === site.frontPage) return false;
    if (site.options.page_for_posts !== undefined) return site.options.page_for_posts === page.id;
    return this.read(`is-posts-page:${page.id}`, async ({ client, links }) => {
      const verdict = site.hasFrontEnd ? await askFrontEnd(client, links, pathOf(site, page.link)) : undefined;
      return verdict?.kind === 'page' && verdict.namesRecords && !verdict.record;
    });
  }

  /** The id of the posts page, or 0. */
  async postsPage(): Promise<number> {
    const site = await this.site();
    if (site.showsPostsOnFront) return 0;
    if (site.options.page_for_posts !== undefined) return site.options.page_for_posts;
    const { posts: pages } = await this.posts.list({ types: ['page'], parents: [0], limit: POSTS_PAGE_CANDIDATES });
    // A posts page seldom has content of its own.
    for (const page of pages.toSorted((one, other) => one.content.length - other.content.length)) {
      if (await this.isPostsPage(page)) return page.id;
    }
    return 0;
  }

  /** Whether the REST API answers now. Callers at the same time share one request. */
  isReachable(): Promise<boolean> {
    this.#ping ??= this.#client
      .get('/wp/v2/types/post', { _fields: 'slug' })
      .then(
        () => true,
        () => false,
      )
      .finally(() => {
        this.#ping = undefined;
      });
    return this.#ping;
  }

  warn(message: string): void {
    if (!this.#warnings.has(message)) this.#options.warn(message);
    this.#warnings.add(message);
  }

  close(): Promise<void> {
    return this.#client.close();
  }
}
