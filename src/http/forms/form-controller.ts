import type { Context, MiddlewareHandler } from 'hono';
import type { Refused } from '../../facade/index.ts';
import { type Address, splitAddress } from '../../query/index.ts';
import type { PostRecord } from '../../records/index.ts';
import type { Key } from '../../rest/index.ts';
import { withParameter } from '../../support/index.ts';
import type { Receipt, Submission } from '../../wordpress/index.ts';
import { hasNoBody, toLocation } from '../pages/page-response.ts';
import type { Rendered } from '../pages/stored-page.ts';
import type { Caller, Proxies } from '../trusted-proxies.ts';
import type { Keyring } from './password-cookies.ts';
import { Guesses } from './rate-limiter.ts';

/** What the forms need of the rest of the server. */
export interface Desk {
  /** The post that an address shows. */
  postAt(address: Address): Promise<PostRecord | undefined>;
  opens(post: PostRecord, password: string): Promise<boolean>;
  submit(submission: Submission): Promise<Receipt>;
  /** The page for this visitor alone. */
  render(address: Address, headers: Headers, own: { key?: Key; refused?: Refused }): Promise<Rendered>;
}

export interface FormOptions {
  desk: Desk;
  keyring: Keyring;
  proxies: Proxies;
}

interface Sent {
  address: Address;
  headers: Headers;
  post: PostRecord;
  key: Key | undefined;
  fields: Record<string, string>;
  visitor: string | undefined;
}

const PRIVATE = { 'cache-control': 'private, no-store', 'cache-status': 'wp-node; fwd=bypass; detail=private' };
/** WordPress stores no more of a password. */
const LONGEST_PASSWORD = 255;
const NOT_SENT = 'Your comment could not be sent just now. Please try again in a moment.';

/** The comment form and the password form. Each posts to its post's own address. */
export class Forms {
  readonly #options: FormOptions;
  readonly #guesses = new Guesses();

  constructor(options: FormOptions) {
    this.#options = options;
  }

  /** Shows a protected post to a visitor who has unlocked it. */
  readonly show: MiddlewareHandler = async (context, next) => {
    const { headers } = context.req.raw;
    if (!this.#options.keyring.hasAny(headers.get('cookie'))) return next();
    const address = addressOf(context);
    const key = this.#keyFor(await this.#options.desk.postAt(address), headers);
    return key ? toResponse(await this.#options.desk.render(address, headers, { key })) : next();
  };

  readonly receive: MiddlewareHandler = async (context, next) => {
    const fields = await fieldsOf(context.req.raw);
    const isPassword = 'post_password' in fields;
    const address = addressOf(context);
    const post = (isPassword || 'comment' in fields) && (await this.#options.desk.postAt(address));
    if (!post) return next();

    const { headers } = context.req.raw;
    const visitor = this.#options.proxies.visitorOf(headers, context.env as Caller | undefined);
    const sent = { address, headers, post, fields, visitor, key: this.#keyFor(post, headers) };
    return isPassword ? this.#unlock(sent) : this.#comment(sent);
  };

  async #unlock(sent: Sent): Promise<Response> {
    const { post, visitor, fields } = sent;
    if (!post.isProtected) return redirect(post.link);
    const wait = this.#guesses.take(visitor, post.id);
    if (wait) {
      const message = `Too many wrong passwords. Try again in ${Math.ceil(wait / 60)} min.`;
      const response = await this.#refuse({ ...sent, key: undefined }, 429, { form: 'password', message, fields: {} });
      response.headers.set('retry-after', String(wait));
      return response;
    }
    const { post_password: password = '' } = fields;
    const isPossible = password !== '' && password.length <= LONGEST_PASSWORD;
    if (!isPossible || !(await this.#options.desk.opens(post, password))) {
      return this.#refuse({ ...sent, key: undefined }, 403, { form: 'password', fields: {} });
    }
    this.#guesses.refund(visitor, post.id);
    return redirect(post.link, { 'set-cookie': this.#options.keyring.cookieFor(post.id, password) });
  }

  async #comment(sent: Sent): Promise<Response> {
    const { post, fields, visitor, key, headers } = sent;
    if (post.isProtected && !key) return this.#refuse(sent, 403, { form: 'comment', fields });
    const userAgent = headers.get('user-agent') ?? '';
    const submission = { post: post.id, fields, address: visitor, userAgent, password: key?.password };
    const receipt = await this.#options.desk.submit(submission);
    if (receipt.outcome === 'approved') return redirect(receipt.link);
    if (receipt.outcome === 'held') {
      return redirect(`${withParameter(post.link, `unapproved=${receipt.id}`)}#respond`);
    }
    return this.#refuse(sent, receipt.status, { form: 'comment', message: receipt.message ?? NOT_SENT, fields });
  }

  async #refuse({ address, headers, key }: Sent, status: number, refused: Refused): Promise<Response> {
    return toResponse(await this.#options.desk.render(address, headers, { key, refused }), status);
  }

  #keyFor(post: PostRecord | undefined, headers: Headers): Key | undefined {
    const password = post?.isProtected ? this.#options.keyring.passwordFor(post.id, headers) : undefined;
    return post && password !== undefined ? { post: post.id, password } : undefined;
  }
}

function addressOf({ req }: Context): Address {
  return splitAddress(req.path, new URL(req.url).search).address;
}

async function fieldsOf(request: Request): Promise<Record<string, string>> {
  const form = await request.formData().catch(() => []);
  return Object.fromEntries([...form].filter((entry): entry is [string, string] => typeof entry[1] === 'string'));
}

function redirect(location: string, headers: Record<string, string> = {}): Response {
  return new Response(null, { status: 303, headers: { ...PRIVATE, ...headers, location: toLocation(location) } });
}

function toResponse(page: Rendered, status = page.status): Response {
  if ('location' in page) return redirect(page.location);
  const headers = { 'content-type': 'text/html; charset=utf-8', ...page.headers, ...PRIVATE };
  return new Response(hasNoBody(status) ? null : page.body, { status, headers });
}
