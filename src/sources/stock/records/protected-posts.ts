import type { PostRecord, RecordSource } from '../../../records/index.ts';
import { isDeniedOrMissing, type PostPassword } from '../../../rest/index.ts';
import type { SourceConnection } from '../../../wordpress/index.ts';
import { postForm } from '../../shared/submit-comment.ts';

/** Stock REST marks a post as protected even when it returns the content, and never confirms a password. */
export function withPostPasswordCheck(
  source: RecordSource,
  { client }: SourceConnection,
  postPassword: PostPassword,
): RecordSource {
  // For a post with no content, the only sign of a correct password is that its comments are readable.
  const showsComments = () =>
    client.get('/wp/v2/comments', { post: postPassword.post, per_page: 1, _fields: 'id' }).then(
      () => true,
      (error) => (isDeniedOrMissing(error) ? false : Promise.reject(error)),
    );
  const markIfUnlocked = async (post: PostRecord): Promise<PostRecord> => {
    const isUnlocked =
      post.id === postPassword.post && post.isProtected && (post.content !== '' || (await showsComments()));
    return isUnlocked ? { ...post, isProtected: false } : post;
  };
  return {
    ...source,
    async posts(query) {
      const list = await source.posts(query);
      return { ...list, posts: await Promise.all(list.posts.map(markIfUnlocked)) };
    },
  };
}

/** Stock WordPress accepts a comment on a protected post only with the cookie that its password form sets. */
export async function passwordCookie(connection: SourceConnection, password: string): Promise<string> {
  const { headers } = await postForm(connection, 'wp-login.php?action=postpass', [['post_password', password]]);
  return /wp-postpass_\w+=[^;]*/.exec(headers['set-cookie'] ?? '')?.[0] ?? '';
}
