import type { PostRecord } from './records.ts';
import { pathOf } from './site/site.ts';
import { askFrontEnd, type Verdict } from './site/verdict.ts';
import { measurePageSize } from './stock/page-size.ts';
import { tags } from './tags.ts';
import type { WordPress } from './wordpress.ts';

/** How many pages are tried as the posts page, on releases that do not name it. */
const POSTS_PAGE_CANDIDATES = 30;

/** What stock REST hides, but WordPress's own front end gives away. */
export class FrontEnd {
  readonly #wordpress: WordPress;

  constructor(wordpress: WordPress) {
    this.#wordpress = wordpress;
  }

  /** What it answers for a path below its home. */
  verdict(path: string): Promise<Verdict> {
    return this.#wordpress.read(`verdict:${path}`, async ({ client, site, links }, trace) => {
      trace.tag([tags.outline]);
      trace.minor = true;
      return site.hasFrontEnd ? askFrontEnd(client, links, path) : { kind: 'silent' };
    });
  }

  postsPerPage(): Promise<number> {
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
}
