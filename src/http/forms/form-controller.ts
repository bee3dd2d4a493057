import type { MiddlewareHandler } from 'hono';
import type { RejectedForm } from '../../facade/index.ts';
import { COMMENT_SCRIPT } from '../../links/index.ts';
import type { RequestUrl } from '../../query/index.ts';
import type { PostRecord } from '../../records/index.ts';
import type { PostPassword } from '../../rest/index.ts';
import { addQueryParam } from '../../support/index.ts';
import type { CommentResult, CommentSubmission } from '../../wordpress/index.ts';
import { hasNoBody, toLocationHeader, toResponse } from '../pages/page-response.ts';
import { isPrefetch, refusePrefetch } from '../pages/prefetch.ts';
import { encodeBody, type RenderResult } from '../pages/stored-page.ts';
import { RateLimiter } from '../rate-limiter.ts';
import { environmentOf, requestUrlOf } from '../request-context.ts';
import type { TrustedProxies } from '../trusted-proxies.ts';
import type { PasswordCookies } from './password-cookies.ts';

/** What the form controller needs from the rest of the server. */
export interface FormService {
  /** The single post that a URL shows, if any. */
  postAt(url: RequestUrl): Promise<PostRecord | undefined>;
  postUrl(id: number): Promise<RequestUrl | undefined>;
  /** The names of the form fields in the content of the post at a URL. */
  fieldsInContent(url: RequestUrl): Promise<string[]>;
  /** The names of the form fields that the theme's views print. */
  fieldsInViews(): string[];
  checkPassword(post: PostRecord, password: string): Promise<boolean>;
  submitComment(submission: CommentSubmission): Promise<CommentResult>;
  /** Renders a private page, with an unlocked post or a rejected form. */
  render(
    url: RequestUrl,
    headers: Headers,
    state: { postPassword?: PostPassword; rejected?: RejectedForm },
  ): Promise<RenderResult>;
}

export interface FormOptions {
  formService: FormService;
  passwordCookies: PasswordCookies;
  proxies: TrustedProxies;
}

interface FormSubmission {
  url: RequestUrl;
  headers: Headers;
  post: PostRecord;
  postPassword: PostPassword | undefined;
  /** A name may come several times. */
  entries: [string, string][];
  fields: Record<string, string>;
  clientIp: string | undefined;
}

const PRIVATE_HEADERS = { 'cache-control': 'private, no-store', 'cache-status': 'wp-node; fwd=bypass; detail=private' };
/** The maximum length of a post password in WordPress. */
const MAX_PASSWORD_LENGTH = 255;
const [MAX_GUESSES, GUESS_WINDOW_SECONDS] = [10, 600];
const COMMENT_FIELD = /^(?:comment|author|email|url|comment_parent|submit|wp-comment-cookies-consent)$/;
const NOT_SENT_MESSAGE = 'Your comment could not be sent just now. Please try again in a moment.';

/** Handles the comment form and the password form. Both are submitted to the post's own URL. */
export class FormController {
  readonly #options: FormOptions;
  readonly #rateLimiter = new RateLimiter(MAX_GUESSES, GUESS_WINDOW_SECONDS);

  constructor(options: FormOptions) {
    this.#options = options;
  }

  /** Shows a protected post to a visitor who has unlocked it. */
  readonly showUnlocked: MiddlewareHandler = async (context, next) => {
    const { headers } = context.req.raw;
    if (!this.#options.passwordCookies.hasAny(headers.get('cookie'))) return next();
    const url = requestUrlOf(context);
    const postPassword = await this.passwordAt(url, headers);
    if (postPassword && isPrefetch(headers)) return refusePrefetch();
    return postPassword
      ? toPrivateResponse(await this.#options.formService.render(url, headers, { postPassword }))
      : next();
  };

  /** The password with which the visitor has unlocked the post at a URL. */
  readonly passwordAt = async (url: RequestUrl, headers: Headers): Promise<PostPassword | undefined> => {
    const { formService, passwordCookies } = this.#options;
    const unlocked = await Promise.all(passwordCookies.unlockedPosts(headers).map((id) => formService.postUrl(id)));
    if (unlocked.length === 0) return undefined;
    // Any parameter but a permalink's may do something that must happen once.
    const names = new Set(unlocked.flatMap((link) => [...new URLSearchParams(link?.search).keys()]));
    const query = new URLSearchParams([...new URLSearchParams(url.search)].filter(([name]) => names.has(name)));
    const search = query.size > 0 ? `?${query}` : '';
    return this.#passwordFor(await formService.postAt({ path: url.path, search }), headers);
  };

  readonly handlePost: MiddlewareHandler = async (context, next) => {
    const { formService, proxies } = this.#options;
    const { isLarge, caller } = environmentOf(context);
    const entries = isLarge ? [] : await entriesOf(context.req.raw);
    const fields = Object.fromEntries(entries);
    const names = Object.keys(fields);
    const isPassword = 'post_password' in fields;
    if (!isPassword && !(await this.#isComment(names, requestUrlOf(context)))) return next();

    const url =
      context.req.path === COMMENT_SCRIPT
        ? await formService.postUrl(Number(fields.comment_post_ID) || 0)
        : requestUrlOf(context);
    const post = url && (await formService.postAt(url));
    // A form that creates posts may have a field `post_password` too.
    if (!url || !post || (isPassword && !post.isProtected && names.length > 2)) return next();

    const { headers } = context.req.raw;
    const clientIp = proxies.clientIp(headers, caller);
    const submission = {
      url,
      headers,
      post,
      entries,
      fields,
      clientIp,
      postPassword: this.#passwordFor(post, headers),
    };
    return isPassword ? this.#unlock(submission) : this.#submitComment(submission);
  };

  /** A theme's own form may lack `comment_post_ID`, and a plugin's form may have a field named `comment`. */
  async #isComment(names: string[], url: RequestUrl): Promise<boolean> {
    if (names.includes('comment_post_ID')) return true;
    if (!names.includes('comment')) return false;
    const { formService } = this.#options;
    const inViews = formService.fieldsInViews();
    const isKnown = (name: string) =>
      COMMENT_FIELD.test(name) || (inViews.includes('comment') && inViews.includes(name));
    return names.every(isKnown) && !(await formService.fieldsInContent(url)).includes('comment');
  }

  async #unlock(submission: FormSubmission): Promise<Response> {
    const { post, clientIp, fields } = submission;
    if (!post.isProtected) return redirect(post.link);
    const retryAfter = this.#rateLimiter.hit(clientIp, post.id);
    if (retryAfter) {
      const response = await this.#reject({ ...submission, postPassword: undefined }, 429, {
        form: 'password',
        message: 'Too many wrong passwords. Try again in %d min.',
        minutes: Math.ceil(retryAfter / 60),
        fields: {},
      });
      response.headers.set('retry-after', String(retryAfter));
      return response;
    }
    const { post_password: password = '' } = fields;
    const hasValidLength = password !== '' && password.length <= MAX_PASSWORD_LENGTH;
    if (!hasValidLength || !(await this.#options.formService.checkPassword(post, password))) {
      return this.#reject({ ...submission, postPassword: undefined }, 403, { form: 'password', fields: {} });
    }
    // A correct password does not count, because a whole office may share one IP address.
    this.#rateLimiter.undoHit(clientIp, post.id);
    return redirect(post.link, { 'set-cookie': this.#options.passwordCookies.cookieFor(post.id, password) });
  }

  async #submitComment(submission: FormSubmission): Promise<Response> {
    const { post, entries, fields, clientIp, postPassword, headers } = submission;
    if (post.isProtected && !postPassword) return this.#reject(submission, 403, { form: 'comment', fields });
    const userAgent = headers.get('user-agent') ?? '';
    const comment = {
      post: post.id,
      fields: entries,
      ipAddress: clientIp,
      userAgent,
      password: postPassword?.password,
    };
    const result = await this.#options.formService.submitComment(comment);
    if (result.outcome === 'approved') return redirect(result.link);
    if (result.outcome === 'held') {
      return redirect(`${addQueryParam(post.link, `unapproved=${result.id}`)}#respond`);
    }
    return this.#reject(submission, result.status, {
      form: 'comment',
      message: result.message ?? NOT_SENT_MESSAGE,
      fields,
    });
  }

  async #reject(
    { url, headers, postPassword }: FormSubmission,
    status: number,
    rejected: RejectedForm,
  ): Promise<Response> {
    return toPrivateResponse(await this.#options.formService.render(url, headers, { postPassword, rejected }), status);
  }

  #passwordFor(post: PostRecord | undefined, headers: Headers): PostPassword | undefined {
    const password = post?.isProtected ? this.#options.passwordCookies.passwordFor(post.id, headers) : undefined;
    return post && password !== undefined ? { post: post.id, password } : undefined;
  }
}

async function entriesOf(request: Request): Promise<[string, string][]> {
  const form = await request.formData().catch(() => []);
  return [...form].filter((entry): entry is [string, string] => typeof entry[1] === 'string');
}

function redirect(location: string, headers: Record<string, string> = {}): Response {
  return new Response(null, {
    status: 303,
    headers: { ...PRIVATE_HEADERS, ...headers, location: toLocationHeader(location) },
  });
}

function toPrivateResponse(page: RenderResult, status = page.status): Response {
  if ('location' in page) return redirect(page.location);
  const headers = { 'content-type': 'text/html; charset=utf-8', ...page.headers, ...PRIVATE_HEADERS };
  return toResponse({ status, headers, body: hasNoBody(status) ? null : encodeBody(page.body).bytes });
}
