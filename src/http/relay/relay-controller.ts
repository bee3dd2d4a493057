import type { Context, MiddlewareHandler } from 'hono';
import type { Logger } from 'pino';
import { preferredEncoding } from '../../assets/index.ts';
import type { Dependencies } from '../../cache/index.ts';
import { cookiesForWordPress, isBackendPath } from '../../links/index.ts';
import type { RequestUrl } from '../../query/index.ts';
import { isOutage, NotSentError, type PostPassword, rethrowAsNotSent, type VisitorRequest } from '../../rest/index.ts';
import { type Awaitable, percentDecode, phpFieldName, urlBasePath } from '../../support/index.ts';
import type { ConnectedSource } from '../../wordpress/index.ts';
import type { Language } from '../error-pages.ts';
import type { Visitor } from '../pages/page-cache.ts';
import { toPageResponse, toResponse } from '../pages/page-response.ts';
import { type RenderResult, toStoredPage } from '../pages/stored-page.ts';
import { RateLimiter } from '../rate-limiter.ts';
import { environmentOf, requestUrlOf, searchOf } from '../request-context.ts';
import type { TrustedProxies } from '../trusted-proxies.ts';
import { refusal } from './refusals.ts';
import { toVisitorRequest } from './visitor-request.ts';

/** What the relay needs from the rest of the server. */
export interface RelayService {
  connection(): Awaitable<ConnectedSource>;
  /** Renders a page from a visit with the visitor's cookies or form. */
  renderFor(
    visitor: VisitorRequest,
    url: RequestUrl,
    headers: Headers,
    postPassword?: PostPassword,
  ): Promise<{ value: RenderResult; dependencies: Dependencies }>;
  /** Sends a request for AJAX or REST. `path` begins at the root of WordPress's host. */
  send(visitor: VisitorRequest, path: string): Promise<RenderResult>;
}

export interface RelayOptions {
  relayService: RelayService;
  /** `maxBody` is in bytes, and `rate` in requests of one IP address in a minute. */
  relayLimits: { maxBody: number; rate: number };
  proxies: TrustedProxies;
  log: Logger;
  languageOf(request: Request): Language;
}

const RETRY_AFTER_SECONDS = 5;

/** Sends visitors' forms, AJAX and REST requests to WordPress, once each, as a logged-out visitor. */
export class RelayController {
  readonly #options: RelayOptions;
  readonly #rateLimiter: RateLimiter;

  constructor(options: RelayOptions) {
    this.#options = options;
    this.#rateLimiter = new RateLimiter(options.relayLimits.rate, 60);
  }

  /** admin-ajax.php, admin-post.php and the REST API. */
  readonly handleEndpoint: MiddlewareHandler = async (context, next) => {
    const { client, links } = await this.#options.relayService.connection();
    const { path } = context.req;
    const search = searchOf(context.req);
    const script = links.relayed?.script(path);
    if (script) return this.#relay(context, (visitor) => this.#options.relayService.send(visitor, script + search));

    const route = links.relayed?.restRoute(path, search);
    if (route === undefined) return next();
    // A GET goes on to the pages, where oEmbed is answered and any other route is the theme's 404.
    if (!links.relayed?.isOpenRoute(route))
      return environmentOf(context).body ? this.#refuse(context, 'closed') : next();
    const target = urlBasePath(client.url) + withRoute(path, search, route);
    return this.#relay(context, (visitor) => this.#options.relayService.send(visitor, target));
  };

  /** A POST to a page. @param passwordAt Finds the password with which the visitor has unlocked the page. */
  handleForm(passwordAt: (url: RequestUrl, headers: Headers) => Promise<PostPassword | undefined>): MiddlewareHandler {
    return async (context, next) => {
      const url = requestUrlOf(context);
      const { headers } = context.req.raw;
      const connection = await this.#options.relayService.connection();
      if (environmentOf(context).method !== 'POST' || !takesVisitors(connection, url)) return next();
      const response = await this.#relay(context, async (visitor) => {
        const checks = Promise.all([connection.source.acceptsVisitorAt?.(url.path), passwordAt(url, headers)]);
        const [isAccepted, postPassword] = await checks.catch(rethrowAsNotSent);
        return isAccepted
          ? (await this.#options.relayService.renderFor(visitor, url, headers, postPassword)).value
          : undefined;
      });
      return response ?? next();
    };
  }

  /** How to render a page for this visitor alone. Undefined if nothing is relayed. */
  async visitorOf(context: Context): Promise<Visitor | undefined> {
    const connection = await this.#options.relayService.connection();
    const url = requestUrlOf(context);
    const { urls } = connection.site;
    if (!takesVisitors(connection, url)) return undefined;
    const render = async () => {
      if (!(await connection.source.acceptsVisitorAt?.(url.path))) return undefined;
      const visitor = toVisitorRequest(context, urls, this.#ipOf(context));
      return this.#options.relayService.renderFor(visitor, url, context.req.raw.headers);
    };
    return { render, hasCookies: cookiesForWordPress(context.req.header('cookie'), urls) !== '' };
  }

  async #relay(context: Context, send: (visitor: VisitorRequest) => Promise<RenderResult | undefined>) {
    const { raw: request } = context.req;
    const ip = this.#ipOf(context);
    const retryAfter = this.#rateLimiter.hit(ip);
    if (retryAfter) return this.#refuse(context, 'too_many_requests', retryAfter);
    try {
      const { site } = await this.#options.relayService.connection();
      const result = await send(toVisitorRequest(context, site.urls, ip));
      if (!result) return undefined;
      const encoding = preferredEncoding(request.headers.get('accept-encoding') ?? '');
      const page = { ...(await toStoredPage(result, [encoding])), etag: undefined };
      const lookup = { page, dependencies: { tags: [], expires: 0 }, outcome: 'private' } as const;
      return toResponse(toPageResponse(lookup, { encoding, ifNoneMatch: undefined, tracking: '' }, false));
    } catch (error) {
      if (!isOutage(error)) throw error;
      this.#options.log.warn({ path: context.req.path }, `A visitor's request could not be relayed. ${error}`);
      return error instanceof NotSentError
        ? this.#refuse(context, 'not_sent', RETRY_AFTER_SECONDS)
        : this.#refuse(context, 'not_confirmed');
    }
  }

  #refuse({ req }: Context, code: Parameters<typeof refusal>[1], retryAfter?: number): Response {
    return refusal(req.raw, code, this.#options.languageOf(req.raw), retryAfter);
  }

  #ipOf(context: Context): string | undefined {
    return this.#options.proxies.clientIp(context.req.raw.headers, environmentOf(context).caller);
  }
}

function takesVisitors({ site, source }: ConnectedSource, { path, search }: RequestUrl): boolean {
  const decoded = percentDecode(path).replaceAll(/[?#]/g, encodeURIComponent);
  return Boolean(site.urls.relay?.requests && source.acceptsVisitorAt) && !isBackendPath(decoded + search, site.urls);
}

/**
 * Names the checked route in the query string, where it overrules the path and any `rest_route` in the body.
 * It comes first, because PHP drops the parameters after its `max_input_vars`.
 */
function withRoute(path: string, search: string, route: string): string {
  const isRoute = (pair: string) =>
    phpFieldName(percentDecode(pair.split('=', 1).join().replaceAll('+', ' '))) === 'rest_route';
  const pairs = search
    .slice(1)
    .split('&')
    .filter((pair) => pair && !isRoute(pair));
  // The web server must not find another script in the path.
  const safePath = /\.ph|\/\.|[\\;]/i.test(percentDecode(path).replace(/^\/index\.php/, '')) ? '/' : path;
  return `${safePath}?${[`rest_route=${encodeURIComponent(route)}`, ...pairs].join('&')}`;
}
