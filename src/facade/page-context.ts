import type { Dependencies, Trace } from '../cache/index.ts';
import type { Translations, Translator } from '../i18n/index.ts';
import { tags } from '../invalidation/index.ts';
import { type Address, addressTags, type MainQuery, type Queried } from '../query/index.ts';
import type { PostRecord, Site } from '../records/index.ts';
import type { Awaitable } from '../support/index.ts';
import { type Data, markup } from '../view/index.ts';
import type { ContentOptions, CurrentPage, Source, TemplateTags, WordPress } from '../wordpress/index.ts';
import { Post, Term } from './entities.ts';
import { createFacade, type Facade } from './facade.ts';

/** A value, and what it was made from. */
export interface Sourced<T> {
  value: T;
  read: Dependencies;
}

/** A form that this visitor sent, and why it was not accepted. */
export interface Refused {
  form: 'comment' | 'password';
  /** Plain text. */
  message?: string;
  fields: Record<string, string>;
}

interface PageOptions {
  wordpress: WordPress;
  site: Sourced<Site>;
  query: Sourced<MainQuery>;
  address: Address;
  proper: boolean;
  translations: Translations;
  /** Renders the theme's view for a block, if it has one. */
  renderBlock(name: string, data: Data): Promise<string> | undefined;
}

/** Marks whatever read the address itself, query string and all, and so holds for no other. */
export const READS_ADDRESS = 'reads:address';
const ADDRESS_READ: Dependencies = { tags: [READS_ADDRESS], expires: Infinity };

/**
 * What one request knows before its views run. It was read before any cached composer began,
 * so each getter hands its dependencies to whichever entry is being built at the time.
 */
export class Page implements CurrentPage {
  readonly wordpress: WordPress;
  readonly source: Source;
  readonly templateTags: TemplateTags;
  /** The main loop. */
  readonly posts: Post[];
  /** What tells this main query from any other. */
  readonly identity: string;
  /** Whether this is the address that the site's own links use, and not one of the endless others. */
  readonly proper: boolean;
  /** The tags that a purge by path names. */
  readonly tags: string[];
  /** Set only for the page that answers a form, which is never cached. */
  refused: Refused | undefined;
  readonly #site: Sourced<Site>;
  readonly #query: Sourced<MainQuery>;
  readonly #address: Address;
  readonly #renderBlock: PageOptions['renderBlock'];
  readonly #translations: Translations;
  readonly #postsRead = new Map<PostRecord, Dependencies>();
  readonly #trace: Trace | undefined;

  constructor({ wordpress, site, query, address, proper, translations, renderBlock }: PageOptions) {
    this.#translations = translations;
    this.#renderBlock = renderBlock;
    this.source = wordpress.sourceOf(site.value);
    this.templateTags = this.source.templateTags;
    this.wordpress = wordpress;
    this.#site = site;
    this.#query = query;
    this.#address = address;
    this.#trace = wordpress.cache.trace;
    this.proper = proper;
    this.tags = addressTags(address);
    const { posts, flags, queried, vars } = query.value;
    this.posts = posts.map((record) => new Post(record, this));
    // A route's page has no query of its own to be known by, and a plugin's virtual page has no id.
    this.identity = JSON.stringify([
      flags,
      queried && 'record' in queried && queried.record.id,
      vars,
      (posts[0]?.id !== 0 && flags.length) || address.path,
    ]);
  }

  get site(): Site {
    this.depend(this.#site.read);
    return this.#site.value;
  }

  get query(): MainQuery {
    this.depend(this.#query.read);
    return this.#query.value;
  }

  get address(): Address {
    this.depend(ADDRESS_READ);
    return this.#address;
  }

  get translator(): Translator {
    return this.#translations.for(String(this.site.options.language || 'en_US'));
  }

  entityOf(found: Queried | undefined): Post | Term | undefined {
    if (found?.kind === 'post') return new Post(found.record, this);
    return found?.kind === 'term' ? new Term(found.record, this) : undefined;
  }

  /** The template tags, for a place where `post` is the current post. */
  facade(post: unknown): Facade {
    return createFacade(this, post);
  }

  /** A post's content, with the theme's views for its blocks. Those views get `entity` as their `post`. */
  content(post: PostRecord, options: ContentOptions, entity?: Post): Awaitable<string> {
    return this.templateTags.content(post, this, options, ({ name, attributes, html, content }) => {
      entity ??= new Post(post, this);
      return this.#renderBlock(name, {
        block: name,
        attributes,
        html: markup(html),
        content: markup(content),
        post: entity,
      });
    });
  }

  /** Notes that a post's own fields were read. */
  read(post: PostRecord): PostRecord {
    // One object for each post, since a trace keeps all that it is given.
    const read = this.#postsRead.get(post) ?? { ...this.#query.read, tags: [tags.post(post.id)] };
    this.#postsRead.set(post, read);
    this.depend(read);
    return post;
  }

  /** A post that is already at hand, and needs no request. */
  loaded(id: number): PostRecord | undefined {
    return this.#query.value.posts.find((post) => post.id === id);
  }

  isAbout({ id }: PostRecord): boolean {
    const { queried } = this.query;
    return queried?.kind === 'post' && queried.record.id === id;
  }

  /** Why this post's form was not accepted, if this page answers it. */
  refusal(form: Refused['form'], post: PostRecord): Refused | undefined {
    if (this.refused?.form !== form || !this.isAbout(post)) return undefined;
    this.keepPrivate();
    return this.refused;
  }

  /** Keeps whatever is being built out of every cache. */
  keepPrivate(): void {
    const { trace } = this.wordpress.cache;
    if (trace) trace.shareable = false;
  }

  dependOnAllRead(): void {
    if (this.#trace) this.depend(this.#trace.snapshot());
  }

  depend(read: Dependencies): void {
    this.wordpress.cache.trace?.add(read);
  }
}
