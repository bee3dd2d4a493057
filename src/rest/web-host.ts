import { findJson } from './extract-json.ts';
import { Quirks } from './host-warnings.ts';
import { isFromFrontend, LOOP_HEADER } from './loop-detection.ts';
import { IDLE_ROUTE, type Outgoing, type Reply, THROTTLE_CURE, Transport, type TransportOptions } from './transport.ts';

export interface HostOptions extends TransportOptions {
  url: string;
  /** `name:password`, for a site behind HTTP Basic authentication. */
  basicAuth?: string;
  /** The frontend's address, or ''. It is never taken for WordPress's. */
  frontend: string;
  warn(message: string): void;
}

type Request = Omit<Outgoing, 'url'>;

/**
 * The ways into the REST API. The first works under every permalink structure; the others are for a web server that
 * redirects or blocks all of the front end.
 */
const ENTRANCES = ['', 'index.php', 'wp-json'] as const;
type Entrance = (typeof ENTRANCES)[number];

const MAX_REDIRECTS = 3;
/** A further redirect, as from https to www, or a request for a password. */
const LEADS_ON = [301, 302, 307, 308, 401];

/** Where WordPress answers, and what it takes to be let in. */
export class Host {
  readonly quirks: Quirks;
  /** Set once PHP has printed something before its headers, which are then lost. */
  losesHeaders = false;
  /** Set once HTTP Basic authentication has turned the Application Password away, which needs the same header. */
  barsCredentials = false;
  isSurveyed = false;
  /** What to tell WordPress that it is called, where it would redirect any other name. */
  ownName: URL | undefined;
  readonly #options: HostOptions;
  readonly #transport: Transport;
  /** Ends in a slash. */
  #base: URL;
  #entrance: Entrance | undefined;

  constructor(options: HostOptions) {
    this.#options = options;
    this.#base = new URL(`${options.url}/`);
    this.quirks = new Quirks((message) => options.warn(message));
    this.#transport = new Transport(options, {
      headersFor: (url) => this.#headersFor(url),
      onThrottle: () =>
        this.quirks.note('throttle', `WordPress answered 429, so requests wait as long as it asks. ${THROTTLE_CURE}`),
    });
  }

  get base(): URL {
    return this.#base;
  }

  get hasGate(): boolean {
    return Boolean(this.#options.basicAuth);
  }

  /** `path` is a REST route with its query string. */
  async rest(path: string, request: Request): Promise<Reply> {
    const reply = await this.#enter(this.#entrance ?? '', path, request);
    if (this.#entrance !== undefined || reply.status === 429) return reply;
    if (isJson(reply)) {
      this.#entrance = '';
      return reply;
    }
    // The fault may be this route's alone, so the usual entrance is tried again with another.
    for (const entrance of ENTRANCES) {
      if (!isJson(await this.#enter(entrance, IDLE_ROUTE, { fresh: true }))) continue;
      this.#entrance = entrance;
      if (entrance === '') break;
      const message = `${this.#base.href}?rest_route= does not reach WordPress, so /${entrance} is used. If its front end is shut off too, old slugs and redirects need the wp-node plugin.`;
      this.quirks.note('entrance', message);
      return this.#enter(entrance, path, request);
    }
    return reply;
  }

  /** `path` begins at the host's root. */
  visit(path: string, { headers, ...request }: Request): Promise<Reply> {
    // Without the slash, a path such as `@elsewhere` would name another host.
    const url = new URL(this.#base.origin + path.replace(/^\/?/, '/'));
    const name = this.ownName && { host: this.ownName.host, 'x-forwarded-proto': this.ownName.protocol.slice(0, -1) };
    return this.#transport.send({ ...request, url, headers: { ...name, ...headers } });
  }

  close(): Promise<void> {
    return this.#transport.close();
  }

  async #enter(entrance: Entrance, path: string, request: Request, redirects = 0): Promise<Reply> {
    const from = this.#base;
    const reply = await this.#transport.send({ ...request, url: addressOf(from, entrance, path) });
    const to = redirects < MAX_REDIRECTS && movedBase(reply, from, entrance, path);
    if (!to || !(await this.#mayMove(from, to, entrance))) return reply;
    this.#base = to;
    this.quirks.note('moved', `${from.href} redirects to ${to.href}, which is used instead. Set WP_URL to that.`);
    return this.#enter(entrance, path, request, redirects + 1);
  }

  /** To https, to or from www, or to another folder or port. Any other host must not be sent our credentials. */
  async #mayMove(from: URL, to: URL, entrance: Entrance): Promise<boolean> {
    const name = (url: URL) => url.hostname.replace(/^www\./, '');
    if (name(to) !== name(from) || ![from.protocol, 'https:'].includes(to.protocol)) return false;
    if (to.href === from.href || to.href === `${this.#options.frontend}/`) return false;
    // A frontend or a holding page may be there all the same, so it is first asked as a stranger would.
    const reply = await this.#transport.send({ url: addressOf(to, entrance, IDLE_ROUTE) }).catch((error) => {
      if (error.code !== 'unreachable') throw error;
    });
    return reply !== undefined && (isJson(reply) || (to.port === from.port && LEADS_ON.includes(reply.status)));
  }

  #headersFor(url: URL): Record<string, string> {
    const { basicAuth } = this.#options;
    const isLetIn = basicAuth && url.origin === this.#base.origin;
    return { [LOOP_HEADER]: '1', ...(isLetIn ? { authorization: basic(basicAuth) } : {}) };
  }
}

export function basic(login: string): string {
  return `Basic ${Buffer.from(login).toString('base64')}`;
}

function addressOf(base: URL, entrance: Entrance, path: string): URL {
  const query = `rest_route=${path.replace('?', '&')}`;
  if (entrance !== 'wp-json') return new URL(`${entrance}?${query}`, base);
  // The plugin must know its route before WordPress has parsed the path.
  return new URL(path.startsWith('/wp-node/') ? `wp-json/?${query}` : `wp-json${path}`, base);
}

/** Where WordPress now is, if the reply redirects to the same route somewhere else. */
function movedBase({ status, headers }: Reply, from: URL, entrance: Entrance, path: string): URL | undefined {
  const asked = addressOf(from, entrance, path);
  const to = status >= 300 && status < 400 && headers.location ? URL.parse(headers.location, asked.href) : null;
  if (!to || to.searchParams.has('rest_route') !== asked.searchParams.has('rest_route')) return undefined;
  const tail = asked.pathname.slice(from.pathname.length);
  const folder = to.pathname.slice(0, to.pathname.length - tail.length).replace(/index\.php$/, '');
  return to.pathname.endsWith(tail) && folder.endsWith('/') ? new URL(to.origin + folder) : undefined;
}

function isJson(reply: Reply): boolean {
  return !isFromFrontend(reply) && findJson(reply.body.toString()) !== undefined;
}
