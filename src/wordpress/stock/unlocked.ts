import { isRefusal } from '../errors.ts';
import type { Connection } from '../reader.ts';
import type { PostRecord } from '../records.ts';
import type { Key } from '../rest/client.ts';
import type { Source } from '../source.ts';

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
