import { extractJson } from './extract-json.ts';
import { HostWarnings } from './host-warnings.ts';
import { isFromWpNode, LOOP_DETECTION_HEADER } from './loop-detection.ts';
import {
  type HttpRequest,
  type HttpResponse,
  PING_ROUTE,
  RATE_LIMIT_ADVICE,
  type StreamedResponse,
  Transport,
  type TransportOptions,
} from './transport.ts';

export interface WordPressHostOptions extends TransportOptions {
  url: string;
  /** `name:password`, for a site behind HTTP Basic authentication. */
  basicAuth?: string;
  /** The frontend's URL, or ''. A redirect to it is never followed. */
  frontend: string;
  /** The timeout of a visitor's form or script, in milliseconds. */
  relayTimeout?: number;
  /** For a site of a network: the host whose address and connections it uses, with its own name in the Host header. */
  via?: WordPressHost;
  warn(message: string): void;
}

type Request = Omit<HttpRequest, 'url'>;

/** Each kind of request has its own limits, so that a flood of forms or files cannot delay pages. */
export type Queue = 'pages' | 'relay' | 'files';

/**
 * The entry points of the REST API. The first works under every permalink structure; the others are for a web server
 * that redirects or blocks all of WordPress's own pages.
 */
const REST_ENTRY_POINTS = ['', 'index.php', 'wp-json'] as const;
type RestEntryPoint = (typeof REST_ENTRY_POINTS)[number];

const MAX_REDIRECTS = 3;
const MAX_WAITING_RELAYED = 64;
/** Statuses that WordPress may still be behind: a further redirect, as from https to www, or a password prompt. */
const REDIRECT_OR_AUTH_STATUSES = [301, 302, 307, 308, 401];

/** WordPress's web host: its base URL, its REST entry point and its HTTP Basic authentication. */
export class WordPressHost {
  readonly warnings: HostWarnings;
  /** Set once PHP has printed something before its headers, which are then lost. */
  headersAreLost = false;
  /** Set once HTTP Basic authentication has rejected the Application Password, which uses the same header. */
  rejectsAppPassword = false;
  isInspected = false;
  /** The host and scheme to send to a WordPress that redirects any other host name. */
  hostHeader: URL | undefined;
  readonly #options: WordPressHostOptions;
  readonly #queues: Record<Queue, Transport>;
  /** Ends in a slash. */
  #base: URL;
  #entryPoint: RestEntryPoint | undefined;

  constructor(options: WordPressHostOptions) {
    this.#options = options;
    this.#base = new URL(`${options.url}/`);
    this.warnings = new HostWarnings((message) => options.warn(message));
    const hooks = {
      headersFor: (url: URL) => this.#headersFor(url),
      onThrottle: () =>
        this.warnings.add(
          'rateLimit',
          `WordPress answered 429, so requests wait as long as it asks. ${RATE_LIMIT_ADVICE}`,
        ),
    };
    const concurrency = Math.ceil(options.concurrency / 2);
    const relay = { timeout: options.relayTimeout ?? options.timeout, timeoutSetting: 'WP_NODE_RELAY_TIMEOUT' };
    const { via } = options;
    // The host's warnings are the same for every site.
    if (via) this.isInspected = true;
    this.#queues = via
      ? via.#queues
      : {
          pages: new Transport(options, hooks),
          relay: new Transport({ ...options, ...relay, concurrency, maxWaiting: MAX_WAITING_RELAYED }, hooks),
          files: new Transport({ ...options, concurrency }, hooks),
        };
  }

  get base(): URL {
    return this.#base;
  }

  get hasBasicAuth(): boolean {
    return Boolean(this.#options.basicAuth);
  }

  /** `path` is a REST route with its query string. */
  async rest(path: string, request: Request): Promise<HttpResponse> {
    const response = await this.#sendThrough(this.#entryPoint ?? '', path, request);
    if (this.#entryPoint !== undefined || response.status === 429) return response;
    if (isJson(response)) {
      this.#entryPoint = '';
      return response;
    }
    // The failure may be limited to this route, so the default entry point is tested again with the ping route.
    for (const entryPoint of REST_ENTRY_POINTS) {
      if (!isJson(await this.#sendThrough(entryPoint, PING_ROUTE, { fresh: true }))) continue;
      this.#entryPoint = entryPoint;
      if (entryPoint === '') break;
      const message = `${this.#base.href}?rest_route= does not reach WordPress, so /${entryPoint} is used. If its front end is shut off too, old slugs and redirects need the wp-node plugin.`;
      this.warnings.add('restUrl', message);
      return this.#sendThrough(entryPoint, path, request);
    }
    return response;
  }

  /** `path` begins at the host's root. */
  request(path: string, request: Request, queue: Queue = 'pages'): Promise<HttpResponse> {
    return this.#queues[queue].send(this.#route(this.#atHost(path, request)));
  }

  /** As `request`, for a file of any size. */
  stream(path: string, request: Request): Promise<StreamedResponse> {
    return this.#queues.files.stream(this.#route(this.#atHost(path, request)));
  }

  /** The path of a REST route from the host's root. */
  restPath(route: string): string {
    const { pathname, search } = restUrl(this.#base, this.#entryPoint ?? '', route);
    return pathname + search;
  }

  async close(): Promise<void> {
    if (!this.#options.via) await Promise.all(Object.values(this.#queues).map((queue) => queue.close()));
  }

  #route(request: HttpRequest): HttpRequest {
    const { via } = this.#options;
    if (!via) return request;
    const { pathname, search, host, protocol } = request.url;
    const headers = { ...request.headers, host, 'x-forwarded-proto': protocol.slice(0, -1) };
    return { ...request, headers, url: new URL(via.base.origin + pathname + search) };
  }

  #atHost(path: string, { headers, ...request }: Request): HttpRequest {
    // Without the slash, a path such as `@elsewhere` would name another host.
    const url = new URL(this.#base.origin + path.replace(/^\/?/, '/'));
    const hostHeaders = this.hostHeader && {
      host: this.hostHeader.host,
      'x-forwarded-proto': this.hostHeader.protocol.slice(0, -1),
    };
    return { ...request, url, headers: { ...hostHeaders, ...headers } };
  }

  async #sendThrough(entryPoint: RestEntryPoint, path: string, request: Request, redirects = 0): Promise<HttpResponse> {
    const from = this.#base;
    const response = await this.#queues.pages.send(this.#route({ ...request, url: restUrl(from, entryPoint, path) }));
    const to = redirects < MAX_REDIRECTS && redirectedBase(response, from, entryPoint, path);
    if (!to || !(await this.#mayFollowRedirect(from, to, entryPoint))) return response;
    this.#base = to;
    this.warnings.add('redirect', `${from.href} redirects to ${to.href}, which is used instead. Set WP_URL to that.`);
    return this.#sendThrough(entryPoint, path, request, redirects + 1);
  }

  /** Allows https, adding or removing www, and another folder or port. No other host may get the credentials. */
  async #mayFollowRedirect(from: URL, to: URL, entryPoint: RestEntryPoint): Promise<boolean> {
    const name = (url: URL) => url.hostname.replace(/^www\./, '');
    if (name(to) !== name(from) || ![from.protocol, 'https:'].includes(to.protocol)) return false;
    if (to.href === from.href || to.href === `${this.#options.frontend}/`) return false;
    // The target may still be a frontend or a holding page, so test it first without the secret or Application
    // Password.
    const response = await this.#queues.pages
      .send(this.#route({ url: restUrl(to, entryPoint, PING_ROUTE) }))
      .catch((error) => {
        if (error.code !== 'unreachable') throw error;
      });
    return (
      response !== undefined &&
      (isJson(response) || (to.port === from.port && REDIRECT_OR_AUTH_STATUSES.includes(response.status)))
    );
  }

  #headersFor(url: URL): Record<string, string> {
    const { basicAuth } = this.#options;
    const sendsBasicAuth = basicAuth && url.origin === this.#base.origin;
    return { [LOOP_DETECTION_HEADER]: '1', ...(sendsBasicAuth ? { authorization: basicAuthHeader(basicAuth) } : {}) };
  }
}

export function basicAuthHeader(login: string): string {
  return `Basic ${Buffer.from(login).toString('base64')}`;
}

function restUrl(base: URL, entryPoint: RestEntryPoint, path: string): URL {
  const query = `rest_route=${path.replace('?', '&')}`;
  if (entryPoint !== 'wp-json') return new URL(`${entryPoint}?${query}`, base);
  // The plugin must know its route before WordPress has parsed the path.
  return new URL(path.startsWith('/wp-node/') ? `wp-json/?${query}` : `wp-json${path}`, base);
}

/** WordPress's new base URL, if the response redirects to the same route somewhere else. */
function redirectedBase(
  { status, headers }: HttpResponse,
  from: URL,
  entryPoint: RestEntryPoint,
  path: string,
): URL | undefined {
  const requested = restUrl(from, entryPoint, path);
  const to = status >= 300 && status < 400 && headers.location ? URL.parse(headers.location, requested.href) : null;
  if (!to || to.searchParams.has('rest_route') !== requested.searchParams.has('rest_route')) return undefined;
  const tail = requested.pathname.slice(from.pathname.length);
  const folder = to.pathname.slice(0, to.pathname.length - tail.length).replace(/index\.php$/, '');
  return to.pathname.endsWith(tail) && folder.endsWith('/') ? new URL(to.origin + folder) : undefined;
}

function isJson(response: HttpResponse): boolean {
  return !isFromWpNode(response) && extractJson(response.body.toString()) !== undefined;
}
