import { isRefusal } from './errors.ts';
import type { Connection, Reader } from './reader.ts';
import { FORMATTED_FIELDS, largestAvatar, toMap, type UserRecord } from './records.ts';
import { Batch, byId } from './rest/batch.ts';
import type { Params } from './rest/client.ts';
import { readCollection } from './rest/collection.ts';
import { tags } from './tags.ts';

interface RestUser extends Pick<UserRecord, 'id' | 'slug' | 'link' | 'name' | 'description' | 'url'> {
  avatar_urls?: Record<string, string>;
  meta?: unknown;
  acf?: unknown;
}

const FIELDS = 'id,slug,link,name,description,url,avatar_urls,meta,acf';

/** Authors. REST shows a visitor only those who have published something. */
export class Users {
  readonly #reader: Reader;
  readonly #batch = new Batch<number, UserRecord>(async (ids) =>
    byId(await this.#fetch(await this.#reader.connection(), { include: ids })),
  );

  constructor(reader: Reader) {
    this.#reader = reader;
  }

  async get(id: number): Promise<UserRecord | undefined> {
    if (!Number.isSafeInteger(id) || id <= 0) return undefined;
    return this.#reader.read(`user:${id}`, async (_, trace) => {
      const user = await this.#batch.get(id);
      trace.tag(user ? [tags.user(id)] : [tags.anything]);
      trace.minor = !user;
      return user;
    });
  }

  bySlug(slug: string): Promise<UserRecord | undefined> {
    return this.#reader.read(`user-slug:${slug}`, async (connection, trace) => {
      const [user] = slug ? await this.#fetch(connection, { slug }) : [];
      trace.tag(user ? [tags.user(user.id)] : [tags.anything]);
      trace.minor = !user;
      return user;
    });
  }

  async #fetch({ client, links }: Connection, params: Params): Promise<UserRecord[]> {
    try {
      const { data } = await readCollection<RestUser>(client, '/wp/v2/users', {
        ...params,
        _fields: FIELDS,
        ...FORMATTED_FIELDS,
      });
      return data.map(({ avatar_urls, acf, ...user }) => ({
        ...user,
        link: links.toFrontend(user.link),
        description: links.inHtml(user.description),
        avatar: largestAvatar(avatar_urls),
        meta: toMap(user.meta),
        fields: links.inData(toMap(acf)),
      }));
    } catch (error) {
      if (!isRefusal(error)) throw error;
      this.#reader.warn(
        'WordPress hides its users route, so bylines are empty. Allow /wp/v2/users in its security plugin.',
      );
      return [];
    }
  }
}
