import { toPlainText } from '../../html/index.ts';
import type { RecordSource } from '../../records/index.ts';
import type { HttpResponse } from '../../rest/index.ts';
import { phpFieldName, urlBasePath } from '../../support/index.ts';
import type { CommentResult, CommentSubmission, SourceConnection } from '../../wordpress/index.ts';

/** These fields would let a visitor choose WordPress's redirect target, or request cookies that are never forwarded. */
const WITHHELD_FIELDS = ['redirect_to', 'wp-comment-cookies-consent'];
/** How many of the newest comments are searched for the submitted one. */
const RECENT_COMMENTS_LIMIT = 50;

/** Posts to wp-comments-post.php, because REST rejects anonymous comments and skips the comment form's filters. */
export async function submitComment(
  connection: SourceConnection,
  source: RecordSource,
  submission: CommentSubmission,
  cookie?: string,
): Promise<CommentResult> {
  const { post, fields, ipAddress, userAgent } = submission;
  const kept = fields.filter(([name]) => !WITHHELD_FIELDS.includes(phpFieldName(name)));
  const response = await postForm(connection, 'wp-comments-post.php', [...kept, ['comment_post_ID', String(post)]], {
    // This makes WordPress explain a refusal in JSON instead of HTML.
    accept: 'application/json',
    'user-agent': userAgent,
    ...(ipAddress && { 'x-forwarded-for': ipAddress, 'x-wp-node-visitor': ipAddress }),
    ...(cookie !== undefined && { cookie }),
  });

  const target = URL.parse(response.headers.location ?? '', connection.client.url);
  const id = Number(/^#comment-(\d+)$/.exec(target?.hash ?? '')?.[1] ?? 0);
  if (!response.headers.location || !target) return toRefusal(response);
  if (target.searchParams.has('unapproved')) return { outcome: 'held', id };
  // Spam, and a held comment with no e-mail address, get the same redirect as an approved comment.
  const newest = await source.comments({ post, order: 'desc', limit: RECENT_COMMENTS_LIMIT });
  const isShown = !id || newest.some((comment) => comment.id === id);
  return isShown ? { outcome: 'approved', link: connection.links.toFrontend(target.href) } : { outcome: 'held', id };
}

function toRefusal({ status, body }: HttpResponse): CommentResult {
  const [, quoted] =
    /"message":\s*("(?:[ !#-[\]-\uffff]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*")/.exec(body.toString()) ?? [];
  const message = quoted && status < 500 ? toPlainText(JSON.parse(quoted)) : undefined;
  // WordPress responds with 200 when it refuses a form with a missing field.
  return { outcome: 'refused', status: !message ? 502 : status < 400 ? 422 : status, message };
}

export function postForm(
  { client, site }: SourceConnection,
  script: string,
  fields: [string, string][],
  headers = {},
): Promise<HttpResponse> {
  return client.fetchFromHost(`${urlBasePath(site.urls.wordpress)}/${script}`, {
    method: 'POST',
    headers: { ...headers, 'content-type': 'application/x-www-form-urlencoded' },
    body: new URLSearchParams(fields).toString(),
  });
}
