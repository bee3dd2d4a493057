import type { Awaitable } from '../support/index.ts';
import { type DocumentQuestion, type Fetched, fetchDocument } from './documents/document.ts';
import { fetchOembed } from './documents/embed.ts';
import { publicAddress } from './documents/public-links.ts';
import type { Document } from './documents/response.ts';
import type { Connection } from './reader.ts';
import type { PostRecord } from './records.ts';
import { pathOf } from './site/site.ts';
import { askFrontEnd, type Verdict } from './site/verdict.ts';
import { discouragesCrawlers } from './stock/indexing.ts';
import { inspectPage } from './stock/inspect.ts';
import { measurePageSize } from './stock/page-size.ts';
import { tags } from './tags.ts';
import type { WordPress } from './wordpress.ts';

/** How many pages are tried as the posts page, on releases that do not name it. */
const POSTS_PAGE_CANDIDATES = 30;

/** No webhook tells of a change to the web server's files. */
const OUTSIDE_MILLISECONDS = 300_000;

/** The documents that the site's own links name. Searches and other query strings can be made up without end. */
const USUAL_DOCUMENT = /^(?!.*\/search\/)[^?]*$|^\/\?(?:robots=1|sitemap=index|feed=(?:comments-)?(?:rss2|atom))$/;

export function isUsualDocument(address: string): boolean {
  return USUAL_DOCUMENT.test(address);
}

/** What stock REST hides, but WordPress's own front end gives away. */
export class FrontEnd {
  readonly #wordpress: WordPress;

  constructor(wordpress: WordPress) {
    this.#wordpress = wordpress;
  }

  /** What it answers for a path below its home. */
  verdict(path: string): Awaitable<Verdict> {
    return this.#wordpress.read(`verdict:${path}`, async ({ client, site, links }, trace) => {
      trace.tag([tags.outline]);
      trace.minor = true;
      return site.hasFrontEnd ? askFrontEnd(client, links, path) : { kind: 'silent' };
    });
  }

  /** As `verdict`, but from the whole page, which also says whether to index it. A refusal comes as it is. */
  inspect(path: string): Awaitable<Verdict | Document> {
    return this.#wordpress.read(`inspection:${path}`, async (connection, trace) => {
      const verdict = await inspectPage(connection, path);
      // A page is purged by the tags of its own posts, and then has to ask again.
      if (verdict.kind === 'page' || verdict.kind === 'file') trace.ownTags.push(tags.outline, tags.anything);
      else trace.tag([tags.outline, tags.anything]);
      trace.minor = verdict.kind !== 'page' || path.includes('?');
      return verdict;
    });
  }

  /** What the web server has at a path where it does not ask WordPress: a file, another application or a redirect. */
  outsideWordPress(path: string): Awaitable<Verdict | undefined> {
    return this.#wordpress.read(`outside:${path}`, async ({ client, site, links }, trace) => {
      trace.add({ tags: [], expires: Date.now() + OUTSIDE_MILLISECONDS });
      trace.minor = true;
      // WordPress has answered already, so a web server that turns this request down changes nothing.
      const verdict = await askFrontEnd(client, links, path).catch(() => undefined);
      if (!verdict || verdict.kind === 'missing' || verdict.kind === 'silent' || verdict.isWordPress) return undefined;
      // A web server that turns all visitors away does so at every path.
      return verdict.kind === 'file' || site.hasFrontEnd ? verdict : undefined;
    });
  }

  /** A feed, a sitemap or the like. */
  document(question: DocumentQuestion): Awaitable<Fetched> {
    const key = `document:${JSON.stringify(question)}`;
    return this.#readDocument(key, isUsualDocument(question.address), (reading) => fetchDocument(reading, question));
  }

  oembed(search: string): Awaitable<Fetched> {
    return this.#readDocument(`oembed:${search}`, false, (reading) => fetchOembed(reading, search));
  }

  async discouragesCrawlers(): Promise<boolean> {
    const { options, hasFrontEnd } = await this.#wordpress.site();
    if (options.blog_public !== undefined) return !Number(options.blog_public);
    return hasFrontEnd && this.hasDiscourageSetting();
  }

  /** Whether "Discourage search engines" is ticked, whatever the theme states. */
  hasDiscourageSetting(): Awaitable<boolean> {
    return this.#wordpress.read('discourages-crawlers', ({ client }) => discouragesCrawlers(client));
  }

  postsPerPage(): Awaitable<number> {
    return this.#wordpress.read(
      'page-size',
      async ({ client, site }) => site.options.posts_per_page ?? measurePageSize(client, site),
    );
  }

  /** Before 6.8 REST does not name the posts page, but it is the one page whose front end names no record. */
  async isPostsPage(page: PostRecord): Promise<boolean> {
    const site = await this.#wordpress.site();
    if (page.type !== 'page' || site.showsPostsOnFront || page.id === site.frontPage) return false;
    if (site.options.page_for_posts !== undefined) return site.options.page_for_posts === page.id;
    return this.#wordpress.read(`is-posts-page:${page.id}`, async ({ client, links }) => {
      const verdict = site.hasFrontEnd ? await askFrontEnd(client, links, pathOf(site, page.link)) : undefined;
      return verdict?.kind === 'page' && verdict.namesRecords && !verdict.record;
    });
  }

  /** The id of the posts page, or 0. */
  async postsPage(): Promise<number> {
    const site = await this.#wordpress.site();
    if (site.showsPostsOnFront) return 0;
    if (site.options.page_for_posts !== undefined) return site.options.page_for_posts;
    const { posts: pages } = await this.#wordpress.posts.list({
      types: ['page'],
      parents: [0],
      limit: POSTS_PAGE_CANDIDATES,
    });
    // A posts page seldom has content of its own.
    for (const page of pages.toSorted((one, other) => one.content.length - other.content.length)) {
      if (await this.isPostsPage(page)) return page.id;
    }
    return 0;
  }

  #readDocument(
    key: string,
    isUsual: boolean,
    fetch: (connection: Connection) => Promise<Fetched>,
  ): Awaitable<Fetched> {
    return this.#wordpress.read(key, async (connection, trace) => {
      // A document does not say which posts, terms and comments it was made from.
      trace.tag([tags.anything, tags.outline]);
      const fetched = await fetch(connection);
      trace.minor = !isUsual || fetched.kind !== 'document';
      if (fetched.kind === 'document' && !publicAddress(connection.site)) {
        this.#wordpress.warn(
          "Links in feeds, sitemaps and robots.txt are root-relative, which search engines refuse. Give the frontend's address as --public-url or WP_NODE_URL.",
        );
      }
      return fetched;
    });
  }
}
