import type { PostRecord, RecordSource } from '../../../records/index.ts';
import { isDeniedOrMissing, type PostPassword } from '../../../rest/index.ts';
import type { Connection } from '../../../wordpress/index.ts';
import { postForm } from '../../shared/submit-comment.ts';

/** Stock WordPress calls a post protected even as it gives its content, and never says whether a password was right. */
export function detectUnlockedPosts(source: RecordSource, { client }: Connection, key: PostPassword): RecordSource {
  // A post with no content can be told only by whether its comments are refused.
  const showsComments = () =>
    client.get('/wp/v2/comments', { post: key.post, per_page: 1, _fields: 'id' }).then(
      () => true,
      (error) => (isDeniedOrMissing(error) ? false : Promise.reject(error)),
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

/** Stock WordPress takes a comment on a protected post only with the cookie that its own password form sets. */
export async function passwordCookie(connection: Connection, password: string): Promise<string> {
  const { headers } = await postForm(connection, 'wp-login.php?action=postpass', [['post_password', password]]);
  return /wp-postpass_\w+=[^;]*/.exec(headers['set-cookie'] ?? '')?.[0] ?? '';
}
