import type { Context, MiddlewareHandler } from 'hono';
import type { RejectedForm } from '../../facade/index.ts';
import { type RequestUrl, splitTrackingParams } from '../../query/index.ts';
import type { PostRecord } from '../../records/index.ts';
import type { PostPassword } from '../../rest/index.ts';
import { addQueryParam } from '../../support/index.ts';
import type { CommentResult, CommentSubmission } from '../../wordpress/index.ts';
import { hasNoBody, toLocationHeader } from '../pages/page-response.ts';
import type { RenderResult } from '../pages/stored-page.ts';
import type { Caller, TrustedProxies } from '../trusted-proxies.ts';
import type { PasswordCookies } from './password-cookies.ts';
import { PasswordRateLimiter } from './password-rate-limiter.ts';

/** What the forms need of the rest of the server. */
export interface FormService {
  /** The post that an address shows. */
  postAt(url: RequestUrl): Promise<PostRecord | undefined>;
  checkPassword(post: PostRecord, password: string): Promise<boolean>;
  submitComment(submission: CommentSubmission): Promise<CommentResult>;
  /** The page for this visitor alone. */
  render(url: RequestUrl, headers: Headers, own: { key?: PostPassword; refused?: RejectedForm }): Promise<RenderResult>;
}

export interface FormOptions {
  formService: FormService;
  passwordCookies: PasswordCookies;
  proxies: TrustedProxies;
}

interface FormSubmission {
  address: RequestUrl;
  headers: Headers;
  post: PostRecord;
  key: PostPassword | undefined;
  fields: Record<string, string>;
  visitor: string | undefined;
}

const PRIVATE = { 'cache-control': 'private, no-store', 'cache-status': 'wp-node; fwd=bypass; detail=private' };
/** WordPress stores no more of a password. */
const LONGEST_PASSWORD = 255;
const NOT_SENT = 'Your comment could not be sent just now. Please try again in a moment.';

/** The comment form and the password form. Each posts to its post's own address. */
export class FormController {
  readonly #options: FormOptions;
  readonly #rateLimiter = new PasswordRateLimiter();

  constructor(options: FormOptions) {
    this.#options = options;
  }

  /** Shows a protected post to a visitor who has unlocked it. */
  readonly showUnlocked: MiddlewareHandler = async (context, next) => {
    const { headers } = context.req.raw;
    if (!this.#options.passwordCookies.hasAny(headers.get('cookie'))) return next();
    const url = addressOf(context);
    const key = this.#keyFor(await this.#options.formService.postAt(url), headers);
    return key ? toResponse(await this.#options.formService.render(url, headers, { key })) : next();
  };

  readonly handlePost: MiddlewareHandler = async (context, next) => {
    const fields = await fieldsOf(context.req.raw);
    const isPassword = 'post_password' in fields;
    const url = addressOf(context);
    const post = (isPassword || 'comment' in fields) && (await this.#options.formService.postAt(url));
    if (!post) return next();

    const { headers } = context.req.raw;
    const visitor = this.#options.proxies.clientIp(headers, context.env as Caller | undefined);
    const sent = { address: url, headers, post, fields, visitor, key: this.#keyFor(post, headers) };
    return isPassword ? this.#unlock(sent) : this.#comment(sent);
  };

  async #unlock(sent: FormSubmission): Promise<Response> {
    const { post, visitor, fields } = sent;
    if (!post.isProtected) return redirect(post.link);
    const wait = this.#rateLimiter.hit(visitor, post.id);
    if (wait) {
      const message = `Too many wrong passwords. Try again in ${Math.ceil(wait / 60)} min.`;
      const response = await this.#refuse({ ...sent, key: undefined }, 429, { form: 'password', message, fields: {} });
      response.headers.set('retry-after', String(wait));
      return response;
    }
    const { post_password: password = '' } = fields;
    const isPossible = password !== '' && password.length <= LONGEST_PASSWORD;
    if (!isPossible || !(await this.#options.formService.checkPassword(post, password))) {
      return this.#refuse({ ...sent, key: undefined }, 403, { form: 'password', fields: {} });
    }
    this.#rateLimiter.undoHit(visitor, post.id);
    return redirect(post.link, { 'set-cookie': this.#options.passwordCookies.cookieFor(post.id, password) });
  }

  async #comment(sent: FormSubmission): Promise<Response> {
    const { post, fields, visitor, key, headers } = sent;
    if (post.isProtected && !key) return this.#refuse(sent, 403, { form: 'comment', fields });
    const userAgent = headers.get('user-agent') ?? '';
    const submission = { post: post.id, fields, address: visitor, userAgent, password: key?.password };
    const result = await this.#options.formService.submitComment(submission);
    if (result.outcome === 'approved') return redirect(result.link);
    if (result.outcome === 'held') {
      return redirect(`${addQueryParam(post.link, `unapproved=${result.id}`)}#respond`);
    }
    return this.#refuse(sent, result.status, { form: 'comment', message: result.message ?? NOT_SENT, fields });
  }

  async #refuse(
    { address: url, headers, key }: FormSubmission,
    status: number,
    rejected: RejectedForm,
  ): Promise<Response> {
    return toResponse(await this.#options.formService.render(url, headers, { key, refused: rejected }), status);
  }

  #keyFor(post: PostRecord | undefined, headers: Headers): PostPassword | undefined {
    const password = post?.isProtected ? this.#options.passwordCookies.passwordFor(post.id, headers) : undefined;
    return post && password !== undefined ? { post: post.id, password } : undefined;
  }
}

function addressOf({ req }: Context): RequestUrl {
  return splitTrackingParams(req.path, new URL(req.url).search).address;
}

async function fieldsOf(request: Request): Promise<Record<string, string>> {
  const form = await request.formData().catch(() => []);
  return Object.fromEntries([...form].filter((entry): entry is [string, string] => typeof entry[1] === 'string'));
}

function redirect(location: string, headers: Record<string, string> = {}): Response {
  return new Response(null, { status: 303, headers: { ...PRIVATE, ...headers, location: toLocationHeader(location) } });
}

function toResponse(page: RenderResult, status = page.status): Response {
  if ('location' in page) return redirect(page.location);
  const headers = { 'content-type': 'text/html; charset=utf-8', ...page.headers, ...PRIVATE };
  return new Response(hasNoBody(status) ? null : page.body, { status, headers });
}
