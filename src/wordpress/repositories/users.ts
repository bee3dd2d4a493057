import { cacheTags } from '../../invalidation/index.ts';
import type { UserRecord } from '../../records/index.ts';
import type { Awaitable } from '../../support/index.ts';
import { BatchLoader, keyById } from '../batch-loader.ts';
import type { ConnectedSource, WordPress } from '../wordpress.ts';

/** Authors. */
export class UserRepository {
  readonly #wordpress: WordPress;
  readonly #batch: BatchLoader<number, UserRecord>;

  constructor(wordpress: WordPress) {
    this.#wordpress = wordpress;
    this.#batch = new BatchLoader(wordpress.cache, async (ids) =>
      keyById(await (await wordpress.connection()).source.users({ ids })),
    );
  }

  get(id: number): Awaitable<UserRecord | undefined> {
    return Number.isSafeInteger(id) && id > 0 ? this.#read(`user:${id}`, () => this.#batch.get(id)) : undefined;
  }

  async bySlug(slug: string): Promise<UserRecord | undefined> {
    return slug ? this.#read(`user-slug:${slug}`, async ({ source }) => (await source.users({ slug }))[0]) : undefined;
  }

  prime(user: UserRecord): void {
    this.#wordpress.prime(`user:${user.id}`, user, [cacheTags.user(user.id), ...(user.cacheTags ?? [])]);
  }

  #read(
    key: string,
    find: (connection: ConnectedSource) => Promise<UserRecord | undefined>,
  ): Awaitable<UserRecord | undefined> {
    return this.#wordpress.remember(key, async (connection, collector) => {
      const user = await find(connection);
      // A user becomes visible with their first published post.
      collector.tag([user ? cacheTags.user(user.id) : cacheTags.siteStructure]);
      collector.lowPriority = !user;
      if (user && key !== `user:${user.id}`) this.prime(user);
      return user;
    });
  }
}
