import { isRefusal } from './errors.ts';
import type { Connection } from './reader.ts';
import type { PostRecord } from './records.ts';
import { type Client, toQueryString } from './rest/client.ts';
import type { Source } from './source.ts';

/** A visitor's password for one post. */
export interface Key {
  post: number;
  password: string;
}

/**
 * A client that offers the password with each read: in the body to stock WordPress, and in a header to the plugin.
 * Each read goes as a POST, so that no log holds the password and no cache on the way keeps what it opens.
 */
export function withKey(client: Client, { post, password }: Key): Client {
  const telling = client.telling({ 'x-wp-node-unlock': `${post}:${encodeURIComponent(password)}` });
  const get: Client['get'] = (route, params = {}, options = {}) =>
    options.privileged || options.anonymous
      ? client.get(route, params, options)
      : telling.post(`${route}?${toQueryString({ ...params, _method: 'GET' })}`, { password });
  return new Proxy(telling, {
    get(target, name) {
      const member: unknown = name === 'get' ? get : Reflect.get(target, name);
      return typeof member === 'function' ? member.bind(target) : member;
    },
  });
}

/** Stock WordPress calls a post protected even as it gives its content, and never says whether a password was right. */
export function noticingUnlocked(source: Source, { client }: Connection, key: Key): Source {
  // A post with no content can be told only by whether its comments are refused.
  const showsComments = () =>
    client.get('/wp/v2/comments', { post: key.post, per_page: 1, _fields: 'id' }).then(
      () => true,
      (error) => (isRefusal(error) ? false : Promise.reject(error)),
    );
  const notice = async (post: PostRecord): Promise<PostRecord> => {
    const isOpen = post.id === key.post && post.isProtected && (post.content !== '' || (await showsComments()));
    return isOpen ? { ...post, isProtected: false } : post;
  };
  return {
    ...source,
    async posts(query) {
      const list = await source.posts(query);
      return { ...list, posts: await Promise.all(list.posts.map(notice)) };
    },
  };
}
