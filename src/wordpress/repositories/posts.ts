import { cacheTags, tagsForAdjacentPost, tagsForPost, tagsForPostList } from '../../invalidation/index.ts';
import {
  type AdjacentPostQuery,
  adjacentTermFilters,
  type PostList,
  type PostQuery,
  type PostRecord,
  type Site,
} from '../../records/index.ts';
import type { Awaitable } from '../../support/index.ts';
import { GroupedBatchLoader, keyById } from '../batch-loader.ts';
import type { WordPress } from '../wordpress.ts';
import { AncestorLoader } from './ancestor-loader.ts';

/** Published posts of every type, attachments included. */
export class PostRepository {
  readonly #wordpress: WordPress;
  readonly #batches: GroupedBatchLoader<number, PostRecord>;
  readonly #ancestorLoader: AncestorLoader<PostRecord>;

  constructor(wordpress: WordPress) {
    this.#wordpress = wordpress;
    this.#batches = new GroupedBatchLoader(wordpress.cache, async (type, ids) =>
      keyById((await (await wordpress.connection()).source.posts({ types: [type], ids, isById: true })).posts),
    );
    this.#ancestorLoader = new AncestorLoader('post', wordpress, {
      get: (id, type) => this.get(id, type),
      primeBySlugs: async ({ source, site }, type, slugs) => {
        for (const post of (await source.posts({ types: [type], slugs })).posts) this.prime(post, site);
      },
    });
  }

  list(query: PostQuery): Awaitable<PostList> {
    return this.#wordpress.remember(`posts:${JSON.stringify(query)}`, async ({ source, site }, collector) => {
      const { related, ...list } = await source.posts(query);
      this.#wordpress.primeRelated(related, site);
      collector.tag(tagsForPostList(query, list, site));
      collector.lowPriority = query.search !== undefined || (list.total === 0 && !query.sticky);
      return list;
    });
  }

  get(id: number, type?: string): Awaitable<PostRecord | undefined> {
    if (!Number.isSafeInteger(id) || id <= 0) return undefined;
    return type ? this.#getOfType(id, type) : this.#getOfAnyType(id);
  }

  prime(post: PostRecord, site: Site): void {
    this.#wordpress.prime(`post:${post.id}:${post.type}`, post, tagsForPost(post, site));
  }

  /** Parent first. An unpublished ancestor is included, but ends the list. */
  async ancestorIds(post: PostRecord): Promise<number[]> {
    // An attachment's parent has another post type.
    const owner = post.type === 'attachment' ? await this.get(post.parent) : post;
    const above = owner ? await this.#ancestorLoader.of(owner, owner.type) : [];
    return [...new Set([post, owner, ...above].map((member) => member?.parent ?? 0))].filter(Boolean);
  }

  /** The post published just before or after this one. */
  adjacent(post: PostRecord, adjacent: AdjacentPostQuery): Awaitable<PostRecord | undefined> {
    return this.#wordpress.remember(adjacentKey(post, adjacent), async ({ source, site }, collector) => {
      const found = await source.adjacent(post, adjacent);
      const filters = adjacentTermFilters(post, adjacent);
      collector.tag(tagsForAdjacentPost(post, found, site));
      if (filters.length > 0)
        collector.tag([cacheTags.list(post.type), ...filters.flatMap(({ ids }) => ids.map(cacheTags.term))]);
      return found;
    });
  }

  primeAdjacent(post: PostRecord, side: AdjacentPostQuery['side'], found: PostRecord | undefined, site: Site): void {
    const adjacent = { side, taxonomy: 'category', inSameTerm: false, excluded: [] };
    this.#wordpress.prime(adjacentKey(post, adjacent), found, tagsForAdjacentPost(post, found, site));
  }

  /** Tries the type `post` first and then all other types, because no stock route covers every type. */
  async #getOfAnyType(id: number): Promise<PostRecord | undefined> {
    const post = await this.#getOfType(id, 'post');
    if (post) return post;
    const others = Object.keys((await this.#wordpress.site()).types).filter((name) => name !== 'post');
    return (await Promise.all(others.map((name) => this.#getOfType(id, name)))).find(Boolean);
  }

  #getOfType(id: number, type: string): Awaitable<PostRecord | undefined> {
    return this.#wordpress.remember(`post:${id}:${type}`, async ({ site }, collector) => {
      const post = await this.#batches.get(type, id);
      collector.tag(post ? tagsForPost(post, site) : [cacheTags.post(id)]);
      collector.lowPriority = !post;
      return post;
    });
  }
}

function adjacentKey({ id, date }: PostRecord, { side, taxonomy, inSameTerm, excluded }: AdjacentPostQuery): string {
  return `adjacent:${[id, date, side, taxonomy, inSameTerm, excluded]}`;
}
