import type { Reader } from '../reader.ts';
import type { PostRecord } from '../records.ts';
import { Batches, byId } from '../rest/batch.ts';
import { tags } from '../tags.ts';
import { fetchPosts, type PostList } from './fetch-posts.ts';
import { type PostQuery, shiftDate } from './post-query.ts';
import { tagsOfList, tagsOfPost } from './post-tags.ts';

export const POST_LIST_KEY = 'posts:';
export const POST_KEY = 'post:';

/** Published posts of every type, attachments included. */
export class Posts {
  readonly #reader: Reader;
  readonly #batches = new Batches<number, PostRecord>((type, ids) => this.#load(type, ids));

  constructor(reader: Reader) {
    this.#reader = reader;
  }

  list(query: PostQuery): Promise<PostList> {
    return this.#reader.read(POST_LIST_KEY + JSON.stringify(query), async (connection, trace) => {
      const list = await fetchPosts(connection, query);
      trace.tag(tagsOfList(query, list, connection.site));
      trace.minor = query.search !== undefined || (list.total === 0 && !query.sticky);
      return list;
    });
  }

  /** Without a `type`, posts are tried first and then all other types, since no route knows them all. */
  async get(id: number, type?: string): Promise<PostRecord | undefined> {
    if (!Number.isSafeInteger(id) || id <= 0) return undefined;
    if (type) return this.#getOfType(id, type);
    const post = await this.#getOfType(id, 'post');
    if (post) return post;
    const others = Object.keys((await this.#reader.site()).types).filter((name) => name !== 'post');
    return (await Promise.all(others.map((name) => this.#getOfType(id, name)))).find(Boolean);
  }

  /** Parent first. An ancestor that is not published ends the line, though its id is known. */
  async ancestorIds(post: Pick<PostRecord, 'parent' | 'type'>): Promise<number[]> {
    const ids: number[] = [];
    let current: typeof post | undefined = post;
    while (current?.parent && !ids.includes(current.parent)) {
      ids.push(current.parent);
      current = await this.get(current.parent, current.type === 'attachment' ? undefined : current.type);
    }
    return ids;
  }

  /** The post published just before or after this one, among those that match `filter`. */
  async adjacent(
    post: PostRecord,
    side: 'before' | 'after',
    filter: Partial<PostQuery>,
  ): Promise<PostRecord | undefined> {
    const direction = side === 'before' ? 'desc' : 'asc';
    const query: PostQuery = { ...filter, types: [post.type], order: [['date', direction]] };
    const { version } = await this.#reader.site();
    if (version < 6.9) return (await this.list({ ...query, [side]: post.date, limit: 1 })).posts[0];

    // From 6.9, posts of the same second follow each other by id, which REST cannot sort by as a second key.
    const sign = side === 'before' ? -1 : 1;
    const [twins, beyond] = await Promise.all([
      this.#ofSecond(query, post.date),
      this.list({ ...query, [side]: post.date, limit: 2 }),
    ]);
    const nearest = (posts: PostRecord[]) => posts.toSorted((one, other) => sign * (one.id - other.id))[0];
    const twin = nearest(twins.filter((other) => sign * (other.id - post.id) > 0));
    const [first, second] = beyond.posts;
    if (!twin && (!first || first.date !== second?.date)) return first;
    const chosen = twin ?? nearest(await this.#ofSecond(query, first?.date ?? ''));
    return chosen && this.get(chosen.id, chosen.type);
  }

  async #ofSecond({ order, ...query }: PostQuery, date: string): Promise<PostRecord[]> {
    return (await this.list({ ...query, after: shiftDate(date, -1), before: shiftDate(date, 1), summary: true })).posts;
  }

  #getOfType(id: number, type: string): Promise<PostRecord | undefined> {
    return this.#reader.read(`${POST_KEY}${id}:${type}`, async ({ site }, trace) => {
      const post = await this.#batches.get(type, id);
      trace.tag(post ? tagsOfPost(post, site) : [tags.post(id)]);
      trace.minor = !post;
      return post;
    });
  }

  async #load(type: string, ids: number[]): Promise<Map<number, PostRecord>> {
    return byId((await fetchPosts(await this.#reader.connection(), { types: [type], ids })).posts);
  }
}
