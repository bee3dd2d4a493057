import { folderOf } from './documents/public-links.ts';
import { toPlainText } from './html.ts';
import { phpFieldName } from './php-names.ts';
import type { Reading } from './reader.ts';
import type { Reply } from './rest/transport.ts';

export interface Submission {
  post: number;
  /** All that the form sent, so that fields which other plugins add reach them. */
  fields: Record<string, string>;
  /** The visitor's IP address and browser, for WordPress's flood rule and for spam filters. */
  address: string | undefined;
  userAgent: string;
  /** Of a protected post. */
  password?: string;
}

export type Receipt =
  | { outcome: 'approved'; link: string }
  | { outcome: 'held'; id: number }
  | { outcome: 'refused'; status: number; message: string | undefined };

/** They would let a visitor choose where WordPress redirects to, and ask for cookies that never reach the visitor. */
const WITHHELD_FIELDS = ['redirect_to', 'wp-comment-cookies-consent'];
/** Among how many of the newest comments a new one is looked for. */
const NEWEST = 50;

/** Posts to WordPress's own comment script, since REST takes no comment from a visitor and skips the form's filters. */
export async function submitComment(reading: Reading, submission: Submission): Promise<Receipt> {
  const { post, fields, address, userAgent, password } = submission;
  const kept = Object.entries(fields).filter(([name]) => !WITHHELD_FIELDS.includes(phpFieldName(name)));
  const reply = await postForm(reading, 'wp-comments-post.php', [...kept, ['comment_post_ID', String(post)]], {
    // WordPress then says why it refuses in JSON, and not in a page.
    accept: 'application/json',
    'user-agent': userAgent,
    ...(address && { 'x-forwarded-for': address, 'x-wp-node-visitor': address }),
    ...(password !== undefined && !reading.site.plugin && { cookie: await passwordCookie(reading, password) }),
  });

  const target = URL.parse(reply.headers.location ?? '', reading.client.url);
  const id = Number(/^#comment-(\d+)$/.exec(target?.hash ?? '')?.[1] ?? 0);
  if (!reply.headers.location || !target) return toRefusal(reply);
  if (target.searchParams.has('unapproved')) return { outcome: 'held', id };
  // Spam, and a held comment with no e-mail address, get the redirect of an approved one.
  const newest = await reading.source.comments({ post, order: 'desc', limit: NEWEST });
  const isShown = !id || newest.some((comment) => comment.id === id);
  return isShown ? { outcome: 'approved', link: reading.links.toFrontend(target.href) } : { outcome: 'held', id };
}

function toRefusal({ status, body }: Reply): Receipt {
  const [, quoted] =
    /"message":\s*("(?:[ !#-[\]-\uffff]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*")/.exec(body.toString()) ?? [];
  const message = quoted && status < 500 ? toPlainText(JSON.parse(quoted)) : undefined;
  // WordPress refuses a form that lacks a field with 200.
  return { outcome: 'refused', status: !message ? 502 : status < 400 ? 422 : status, message };
}

/** Stock WordPress takes a comment on a protected post only with the cookie that its own password form sets. */
async function passwordCookie(reading: Reading, password: string): Promise<string> {
  const { headers } = await postForm(reading, 'wp-login.php?action=postpass', [['post_password', password]]);
  return /wp-postpass_\w+=[^;]*/.exec(headers['set-cookie'] ?? '')?.[0] ?? '';
}

function postForm({ client, site }: Reading, script: string, fields: [string, string][], headers = {}): Promise<Reply> {
  return client.visit(`${folderOf(site.addresses.wordpress)}/${script}`, {
    method: 'POST',
    headers: { ...headers, 'content-type': 'application/x-www-form-urlencoded' },
    body: new URLSearchParams(fields).toString(),
  });
}
