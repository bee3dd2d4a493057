import type { Dependencies, DependencyCollector } from '../cache/index.ts';
import type { Translations, Translator } from '../i18n/index.ts';
import { cacheTags } from '../invalidation/index.ts';
import { cacheTagsForUrl, type MainQuery, type QueriedObject, type RequestUrl } from '../query/index.ts';
import type { PostRecord, Site } from '../records/index.ts';
import type { Awaitable } from '../support/index.ts';
import { type Data, markup } from '../view/index.ts';
import type { ContentOptions, CurrentPage, Source, TemplateTags, WordPress } from '../wordpress/index.ts';
import { Post, Term } from './entities.ts';
import { createFacade, type Facade } from './facade.ts';
import { findRerenderCache, type RerenderCache } from './rerender-cache.ts';

/** A value, with the cache dependencies that were collected while reading it. */
export interface WithDependencies<T> {
  value: T;
  dependencies: Dependencies;
}

/** A form that this visitor sent, and why it was not accepted. */
export interface RejectedForm {
  form: 'comment' | 'password';
  /** Plain text. */
  message?: string;
  /** Replaces `%d` in the message. */
  minutes?: number;
  fields: Record<string, string>;
}

interface PageContextOptions {
  wordpress: WordPress;
  site: WithDependencies<Site>;
  query: WithDependencies<MainQuery>;
  url: RequestUrl;
  isCanonical: boolean;
  translations: Translations;
  /** Renders one of the theme's views with only this data, if the view exists. */
  renderView(name: string, data: Data): Promise<string> | undefined;
  /** Times a call of PHP. It returns a function to call when the call has ended. */
  profile?(call: string): () => void;
}

/** The cache tag of an entry that read the request's URL, query string included, and so is valid for no other URL. */
export const URL_DEPENDENT_TAG = 'reads:address';
const URL_DEPENDENCIES: Dependencies = { tags: [URL_DEPENDENT_TAG], expires: Infinity };

/**
 * The data that a request has before its views render. It was read before any cached composer started,
 * so each getter adds the data's dependencies to the cache entry that is being built.
 */
export class PageContext implements CurrentPage {
  readonly wordpress: WordPress;
  readonly source: Source;
  readonly templateTags: TemplateTags;
  /** The main loop. */
  readonly posts: Post[];
  /** Identifies the main query, for cache keys. */
  readonly queryKey: string;
  /** Whether this is the URL that the site's own links use, and not one of its unlimited variants. */
  readonly isCanonical: boolean;
  /** The cache tags that a purge by path uses. */
  readonly tags: string[];
  /** Set only for the response to a form submission, which is never cached. */
  rejectedForm: RejectedForm | undefined;
  readonly visitorData = new Map<string, string>();
  lastUniqueId = 0;
  readonly renderView: PageContextOptions['renderView'];
  readonly profile: PageContextOptions['profile'];
  readonly #site: WithDependencies<Site>;
  readonly #query: WithDependencies<MainQuery>;
  readonly #url: RequestUrl;
  readonly #translations: Translations;
  readonly #postDependencies = new Map<PostRecord, Dependencies>();
  readonly #collector: DependencyCollector | undefined;
  #rerender: { purgeCount: number; memos: RerenderCache | undefined } | undefined;
  #volatileReads = 0;

  constructor({ wordpress, site, query, url, isCanonical, translations, renderView, profile }: PageContextOptions) {
    this.#translations = translations;
    this.renderView = renderView;
    this.profile = profile;
    this.source = wordpress.sourceOf(site.value);
    this.templateTags = this.source.templateTags;
    this.wordpress = wordpress;
    this.#site = site;
    this.#query = query;
    this.#url = url;
    this.#collector = wordpress.cache.collector;
    this.isCanonical = isCanonical;
    this.tags = cacheTagsForUrl(url);
    const { posts, flags, queried, vars } = query.value;
    this.posts = posts.map((record) => new Post(record, this));
    // The path is the key for a theme's route, which has no query, and for a plugin's virtual page, which has no id.
    this.queryKey = JSON.stringify([
      flags,
      queried && 'record' in queried && queried.record.id,
      vars,
      (posts[0]?.id !== 0 && flags.length) || url.path,
    ]);
  }

  get site(): Site {
    this.depend(this.#site.dependencies);
    return this.#site.value;
  }

  get query(): MainQuery {
    this.depend(this.#query.dependencies);
    return this.#query.value;
  }

  get url(): RequestUrl {
    this.depend(URL_DEPENDENCIES);
    return this.#url;
  }

  get translator(): Translator {
    return this.#translations.for(String(this.site.options.language || 'en_US'));
  }

  entityOf(found: QueriedObject | undefined): Post | Term | undefined {
    if (found?.kind === 'post') return new Post(found.record, this);
    return found?.kind === 'term' ? new Term(found.record, this) : undefined;
  }

  /** The template tags, with `post` as the current post. */
  facade(post: unknown): Facade {
    return createFacade(this, post);
  }

  /** A post's content, with the theme's views for its blocks. Those views get `entity` as their `post`. */
  content(post: PostRecord, options: ContentOptions, entity?: Post): Awaitable<string> {
    return this.templateTags.content(post, this, options, ({ name, attributes, fields, html, content }) => {
      entity ??= new Post(post, this);
      return this.renderView(`blocks/${name}`, {
        block: name,
        attributes,
        html: markup(html),
        content: markup(content),
        post: fields ? Object.assign(new Post(post, this), entity, { block_fields: fields }) : entity,
      });
    });
  }

  /** Makes the cache entry that is being built depend on this post. */
  trackPost(post: PostRecord): PostRecord {
    // Reuse one object for each post, because the collector keeps every object that it is given.
    let dependencies = this.#postDependencies.get(post);
    if (!dependencies) {
      const { expires, staleUntil, shareable, attachments } = this.#query.dependencies;
      dependencies = { tags: [cacheTags.post(post.id)], expires, staleUntil, shareable, attachments };
      this.#postDependencies.set(post, dependencies);
    }
    this.depend(dependencies);
    return post;
  }

  /** Only such a page has a use for the markup of its earlier renders. */
  get isRenderedEachTime(): boolean {
    return this.#collector?.willBeCached === false;
  }

  /**
   * Reuses markup from an earlier render of this page, unless that render had to wait or called `markVolatile()`.
   * @param inputs All that `render` reads besides the cache, the site, the query and the URL.
   */
  memoizeMarkup<T extends Awaitable<string>>(key: string, inputs: readonly unknown[], render: () => T): T | string {
    const { collector } = this.wordpress.cache;
    // Within a cached composer or fragment, the collector is that entry's.
    const memos =
      this.isRenderedEachTime && !this.rejectedForm && collector === this.#collector && this.#rerenderCache();
    if (!memos || !collector) return render();
    const known = memos.get(key, inputs, collector.startedAt);
    if (known) {
      for (const read of known.reads) collector.add(read);
      return known.html;
    }

    const volatileBefore = this.#volatileReads;
    const { value: html, reads } = collector.record(render);
    if (typeof html !== 'string' || this.#volatileReads > volatileBefore) return html;
    // Each render has its own copy of these two, and depends on them anyway.
    for (const own of [this.#site, this.#query]) reads.delete(own.dependencies);
    memos.add(key, { html, inputs, reads: [...reads] });
    return html;
  }

  /** Says that a template tag's result may differ in the next render, though no data has changed. */
  markVolatile(): void {
    this.#volatileReads += 1;
  }

  /** The time, in epoch milliseconds. */
  now(): number {
    this.markVolatile();
    return Date.now();
  }

  /** A post from the main loop. It is already loaded, so it needs no request. */
  postInLoop(id: number): PostRecord | undefined {
    return this.#query.value.posts.find((post) => post.id === id);
  }

  isQueriedPost({ id }: PostRecord): boolean {
    const { queried } = this.query;
    return queried?.kind === 'post' && queried.record.id === id;
  }

  /** Why this post's form was rejected, if this page is the response to that form. */
  rejection(form: RejectedForm['form'], post: PostRecord): RejectedForm | undefined {
    if (this.rejectedForm?.form !== form || !this.isQueriedPost(post)) return undefined;
    this.markPrivate();
    const { message, minutes } = this.rejectedForm;
    const translated = message && (this.translator.find(message) ?? message);
    return { ...this.rejectedForm, message: minutes ? translated?.replace('%d', String(minutes)) : translated };
  }

  /** Keeps the page or fragment that is being built out of every cache. */
  markPrivate(): void {
    const { collector } = this.wordpress.cache;
    if (collector) collector.shareable = false;
    this.markVolatile();
  }

  dependOnAllRead(): void {
    if (this.#collector) this.depend(this.#collector.snapshot());
  }

  depend(dependencies: Dependencies): void {
    this.wordpress.cache.collector?.add(dependencies);
  }

  #rerenderCache(): RerenderCache | undefined {
    const { purgeCount } = this.wordpress.cache;
    if (this.#rerender?.purgeCount !== purgeCount) {
      const basis = [purgeCount, this.#site.value, this.#translations, this.isCanonical];
      this.#rerender = { purgeCount, memos: findRerenderCache(this.wordpress, this.#url, this.#query.value, basis) };
    }
    return this.#rerender.memos;
  }
}
