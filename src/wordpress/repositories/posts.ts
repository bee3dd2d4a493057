import { adjacentTags, tags, tagsOfList, tagsOfPost } from '../../invalidation/index.ts';
import {
  filtersOf,
  type Neighbour,
  type PostList,
  type PostQuery,
  type PostRecord,
  type Site,
} from '../../records/index.ts';
import type { Awaitable } from '../../support/index.ts';
import { Batches, byId } from '../batch-loader.ts';
import type { WordPress } from '../wordpress.ts';
import { Ancestry } from './ancestors.ts';

/** Published posts of every type, attachments included. */
export class Posts {
  readonly #wordpress: WordPress;
  readonly #batches = new Batches<number, PostRecord>(async (type, ids) =>
    byId((await (await this.#wordpress.connect()).source.posts({ types: [type], ids })).posts),
  );
  readonly #ancestry: Ancestry<PostRecord>;

  constructor(wordpress: WordPress) {
    this.#wordpress = wordpress;
    this.#ancestry = new Ancestry('post', wordpress, {
      get: (id, type) => this.get(id, type),
      offerAll: async ({ source, site }, type, slugs) => {
        for (const post of (await source.posts({ types: [type], slugs })).posts) this.offer(post, site);
      },
    });
  }

  list(query: PostQuery): Awaitable<PostList> {
    return this.#wordpress.read(`posts:${JSON.stringify(query)}`, async ({ source, site }, trace) => {
      const { related, ...list } = await source.posts(query);
      this.#wordpress.offerRelated(related, site);
      trace.tag(tagsOfList(query, list, site));
      trace.minor = query.search !== undefined || (list.total === 0 && !query.sticky);
      return list;
    });
  }

  get(id: number, type?: string): Awaitable<PostRecord | undefined> {
    if (!Number.isSafeInteger(id) || id <= 0) return undefined;
    return type ? this.#getOfType(id, type) : this.#getOfAnyType(id);
  }

  offer(post: PostRecord, site: Site): void {
    this.#wordpress.offer(`post:${post.id}:${post.type}`, post, tagsOfPost(post, site));
  }

  /** Parent first. An ancestor that is not published ends the line, though its id is known. */
  async ancestorIds(post: PostRecord): Promise<number[]> {
    // A file's parent is of another type.
    const owner = post.type === 'attachment' ? await this.get(post.parent) : post;
    const above = owner ? await this.#ancestry.of(owner, owner.type) : [];
    return [...new Set([post, owner, ...above].map((member) => member?.parent ?? 0))].filter(Boolean);
  }

  /** The post published just before or after this one. */
  adjacent(post: PostRecord, neighbour: Neighbour): Awaitable<PostRecord | undefined> {
    return this.#wordpress.read(adjacentKey(post, neighbour), async ({ source, site }, trace) => {
      const found = await source.adjacent(post, neighbour);
      const filters = filtersOf(post, neighbour);
      trace.tag(adjacentTags(post, found, site));
      if (filters.length > 0) trace.tag([tags.list(post.type), ...filters.flatMap(({ ids }) => ids.map(tags.term))]);
      return found;
    });
  }

  offerAdjacent(post: PostRecord, side: Neighbour['side'], found: PostRecord | undefined, site: Site): void {
    const neighbour = { side, taxonomy: 'category', inSameTerm: false, excluded: [] };
    this.#wordpress.offer(adjacentKey(post, neighbour), found, adjacentTags(post, found, site));
  }

  /** Posts are tried first and then all other types, since no stock route knows them all. */
  async #getOfAnyType(id: number): Promise<PostRecord | undefined> {
    const post = await this.#getOfType(id, 'post');
    if (post) return post;
    const others = Object.keys((await this.#wordpress.site()).types).filter((name) => name !== 'post');
    return (await Promise.all(others.map((name) => this.#getOfType(id, name)))).find(Boolean);
  }

  #getOfType(id: number, type: string): Awaitable<PostRecord | undefined> {
    return this.#wordpress.read(`post:${id}:${type}`, async ({ site }, trace) => {
      const post = await this.#batches.get(type, id);
      trace.tag(post ? tagsOfPost(post, site) : [tags.post(id)]);
      trace.minor = !post;
      return post;
    });
  }
}

function adjacentKey({ id, date }: PostRecord, { side, taxonomy, inSameTerm, excluded }: Neighbour): string {
  return `adjacent:${[id, date, side, taxonomy, inSameTerm, excluded]}`;
}
