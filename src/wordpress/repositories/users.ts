import { tags } from '../../invalidation/index.ts';
import type { UserRecord } from '../../records/index.ts';
import type { Awaitable } from '../../support/index.ts';
import { Batch, byId } from '../batch-loader.ts';
import type { Reading, WordPress } from '../wordpress.ts';

/** Authors. */
export class Users {
  readonly #wordpress: WordPress;
  readonly #batch = new Batch<number, UserRecord>(async (ids) =>
    byId(await (await this.#wordpress.connect()).source.users({ ids })),
  );

  constructor(wordpress: WordPress) {
    this.#wordpress = wordpress;
  }

  get(id: number): Awaitable<UserRecord | undefined> {
    return Number.isSafeInteger(id) && id > 0 ? this.#read(`user:${id}`, () => this.#batch.get(id)) : undefined;
  }

  async bySlug(slug: string): Promise<UserRecord | undefined> {
    return slug ? this.#read(`user-slug:${slug}`, async ({ source }) => (await source.users({ slug }))[0]) : undefined;
  }

  offer(user: UserRecord): void {
    this.#wordpress.offer(`user:${user.id}`, user, [tags.user(user.id)]);
  }

  #read(key: string, find: (reading: Reading) => Promise<UserRecord | undefined>): Awaitable<UserRecord | undefined> {
    return this.#wordpress.read(key, async (reading, trace) => {
      const user = await find(reading);
      // A user appears with their first post.
      trace.tag([user ? tags.user(user.id) : tags.outline]);
      trace.minor = !user;
      if (user && key !== `user:${user.id}`) this.offer(user);
      return user;
    });
  }
}
