import { extractJson } from './extract-json.ts';
import { HostWarnings } from './host-warnings.ts';
import { isFromWpNode, LOOP_DETECTION_HEADER } from './loop-detection.ts';
import {
  type HttpRequest,
  type HttpResponse,
  PING_ROUTE,
  RATE_LIMIT_ADVICE,
  Transport,
  type TransportOptions,
} from './transport.ts';

export interface WebHostOptions extends TransportOptions {
  url: string;
  /** `name:password`, for a site behind HTTP Basic authentication. */
  basicAuth?: string;
  /** The frontend's address, or ''. It is never taken for WordPress's. */
  frontend: string;
  warn(message: string): void;
}

type Request = Omit<HttpRequest, 'url'>;

/**
 * The ways into the REST API. The first works under every permalink structure; the others are for a web server that
 * redirects or blocks all of the front end.
 */
const REST_ENTRY_POINTS = ['', 'index.php', 'wp-json'] as const;
type RestEntryPoint = (typeof REST_ENTRY_POINTS)[number];

const MAX_REDIRECTS = 3;
/** A further redirect, as from https to www, or a request for a password. */
const LEADS_ON = [301, 302, 307, 308, 401];

/** Where WordPress answers, and what it takes to be let in. */
export class WebHost {
  readonly warnings: HostWarnings;
  /** Set once PHP has printed something before its headers, which are then lost. */
  headersAreLost = false;
  /** Set once HTTP Basic authentication has turned the Application Password away, which needs the same header. */
  rejectsAppPassword = false;
  isInspected = false;
  /** What to tell WordPress that it is called, where it would redirect any other name. */
  hostHeader: URL | undefined;
  readonly #options: WebHostOptions;
  readonly #transport: Transport;
  /** Ends in a slash. */
  #base: URL;
  #entryPoint: RestEntryPoint | undefined;

  constructor(options: WebHostOptions) {
    this.#options = options;
    this.#base = new URL(`${options.url}/`);
    this.warnings = new HostWarnings((message) => options.warn(message));
    this.#transport = new Transport(options, {
      headersFor: (url) => this.#headersFor(url),
      onThrottle: () =>
        this.warnings.add(
          'throttle',
          `WordPress answered 429, so requests wait as long as it asks. ${RATE_LIMIT_ADVICE}`,
        ),
    });
  }

  get base(): URL {
    return this.#base;
  }

  get hasBasicAuth(): boolean {
    return Boolean(this.#options.basicAuth);
  }

  /** `path` is a REST route with its query string. */
  async rest(path: string, request: Request): Promise<HttpResponse> {
    const response = await this.#enter(this.#entryPoint ?? '', path, request);
    if (this.#entryPoint !== undefined || response.status === 429) return response;
    if (isJson(response)) {
      this.#entryPoint = '';
      return response;
    }
    // The fault may be this route's alone, so the usual entrance is tried again with another.
    for (const entryPoint of REST_ENTRY_POINTS) {
      if (!isJson(await this.#enter(entryPoint, PING_ROUTE, { fresh: true }))) continue;
      this.#entryPoint = entryPoint;
      if (entryPoint === '') break;
      const message = `${this.#base.href}?rest_route= does not reach WordPress, so /${entryPoint} is used. If its front end is shut off too, old slugs and redirects need the wp-node plugin.`;
      this.warnings.add('entrance', message);
      return this.#enter(entryPoint, path, request);
    }
    return response;
  }

  /** `path` begins at the host's root. */
  request(path: string, { headers, ...request }: Request): Promise<HttpResponse> {
    // Without the slash, a path such as `@elsewhere` would name another host.
    const url = new URL(this.#base.origin + path.replace(/^\/?/, '/'));
    const name = this.hostHeader && {
      host: this.hostHeader.host,
      'x-forwarded-proto': this.hostHeader.protocol.slice(0, -1),
    };
    return this.#transport.send({ ...request, url, headers: { ...name, ...headers } });
  }

  close(): Promise<void> {
    return this.#transport.close();
  }

  async #enter(entryPoint: RestEntryPoint, path: string, request: Request, redirects = 0): Promise<HttpResponse> {
    const from = this.#base;
    const response = await this.#transport.send({ ...request, url: addressOf(from, entryPoint, path) });
    const to = redirects < MAX_REDIRECTS && movedBase(response, from, entryPoint, path);
    if (!to || !(await this.#mayMove(from, to, entryPoint))) return response;
    this.#base = to;
    this.warnings.add('moved', `${from.href} redirects to ${to.href}, which is used instead. Set WP_URL to that.`);
    return this.#enter(entryPoint, path, request, redirects + 1);
  }

  /** To https, to or from www, or to another folder or port. Any other host must not be sent our credentials. */
  async #mayMove(from: URL, to: URL, entryPoint: RestEntryPoint): Promise<boolean> {
    const name = (url: URL) => url.hostname.replace(/^www\./, '');
    if (name(to) !== name(from) || ![from.protocol, 'https:'].includes(to.protocol)) return false;
    if (to.href === from.href || to.href === `${this.#options.frontend}/`) return false;
    // A frontend or a holding page may be there all the same, so it is first asked as a stranger would.
    const response = await this.#transport.send({ url: addressOf(to, entryPoint, PING_ROUTE) }).catch((error) => {
      if (error.code !== 'unreachable') throw error;
    });
    return (
      response !== undefined && (isJson(response) || (to.port === from.port && LEADS_ON.includes(response.status)))
    );
  }

  #headersFor(url: URL): Record<string, string> {
    const { basicAuth } = this.#options;
    const isLetIn = basicAuth && url.origin === this.#base.origin;
    return { [LOOP_DETECTION_HEADER]: '1', ...(isLetIn ? { authorization: basicAuthHeader(basicAuth) } : {}) };
  }
}

export function basicAuthHeader(login: string): string {
  return `Basic ${Buffer.from(login).toString('base64')}`;
}

function addressOf(base: URL, entryPoint: RestEntryPoint, path: string): URL {
  const query = `rest_route=${path.replace('?', '&')}`;
  if (entryPoint !== 'wp-json') return new URL(`${entryPoint}?${query}`, base);
  // The plugin must know its route before WordPress has parsed the path.
  return new URL(path.startsWith('/wp-node/') ? `wp-json/?${query}` : `wp-json${path}`, base);
}

/** Where WordPress now is, if the reply redirects to the same route somewhere else. */
function movedBase(
  { status, headers }: HttpResponse,
  from: URL,
  entryPoint: RestEntryPoint,
  path: string,
): URL | undefined {
  const asked = addressOf(from, entryPoint, path);
  const to = status >= 300 && status < 400 && headers.location ? URL.parse(headers.location, asked.href) : null;
  if (!to || to.searchParams.has('rest_route') !== asked.searchParams.has('rest_route')) return undefined;
  const tail = asked.pathname.slice(from.pathname.length);
  const folder = to.pathname.slice(0, to.pathname.length - tail.length).replace(/index\.php$/, '');
  return to.pathname.endsWith(tail) && folder.endsWith('/') ? new URL(to.origin + folder) : undefined;
}

function isJson(response: HttpResponse): boolean {
  return !isFromWpNode(response) && extractJson(response.body.toString()) !== undefined;
}
