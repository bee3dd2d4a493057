import apiFetchModule, { type APIFetchOptions } from '@wordpress/api-fetch';
import { withParameter } from '../support/index.ts';
import { isRefusal, type WordPressError } from './errors.ts';
import { findJson } from './extract-json.ts';
import { describeCache, describeNoise } from './host-warnings.ts';
import { type Asked, asOutage, isRestError, notJson, refusal, USERS_ROUTE } from './response-errors.ts';
import { IDLE_ROUTE, type Outgoing, type Reply } from './transport.ts';
import { basic, Host, type HostOptions } from './web-host.ts';

type Scalar = string | number | boolean;
export type Params = Record<string, Scalar | readonly Scalar[] | undefined>;

/** A visitor's password for one post. */
export interface Key {
  post: number;
  password: string;
}

export interface ClientOptions extends HostOptions {
  /** Shared with the plugin. */
  secret?: string;
  credentials?: { username: string; password: string };
  key?: Key;
}

export interface RequestOptions {
  /** Sends the Application Password. Only for what WordPress prints to visitors but hides from REST. */
  privileged?: boolean;
  /** Withholds the secret, so that a theme's own request cannot reach the plugin's routes. */
  anonymous?: boolean;
}

export interface Answer<T> {
  data: T;
  /** How many items a collection has in all. */
  total: number;
}

interface SiteRequest extends APIFetchOptions<false> {
  sendToSite?: (options: APIFetchOptions) => Promise<Reply>;
}

/** What `_envelope` makes of an answer. */
interface Envelope {
  body: unknown;
  status: number;
  headers: Record<string, unknown>;
}

// The package's types describe its CommonJS build.
const apiFetch = apiFetchModule as unknown as typeof apiFetchModule.default;

// api-fetch is one object for the whole process, so each call brings its own site along.
apiFetch.setFetchHandler((options) => ((options as SiteRequest).sendToSite ?? apiFetch.defaultFetchHandler)(options));

/** The REST API of one site. Nothing here is cached. */
export class Client {
  readonly host: Host;
  readonly #authorization: string | undefined;
  /** A header of our own, since many hosts strip Authorization. */
  readonly #secret: Record<string, string>;
  readonly #options: ClientOptions;

  constructor(options: ClientOptions, host = new Host(options)) {
    const { credentials, secret, key } = options;
    this.host = host;
    this.#options = options;
    this.#secret = secret ? { 'x-wp-node-secret': encodeURIComponent(secret) } : {};
    if (secret && key) this.#secret['x-wp-node-unlock'] = `${key.post}:${encodeURIComponent(key.password)}`;
    this.#authorization = credentials && basic(`${credentials.username}:${credentials.password}`);
  }

  get url(): string {
    return this.host.base.href.slice(0, -1);
  }

  get hasCredentials(): boolean {
    return this.#authorization !== undefined && !this.host.barsCredentials;
  }

  /**
   * The same connection, offering a password with each read: in the body to stock WordPress, in a header to the plugin.
   * Each read goes as a POST, so that no log holds the password and no cache on the way keeps what it opens.
   */
  withKey(key: Key): Client {
    return new Client({ ...this.#options, key }, this.host);
  }

  async get<T>(route: string, params: Params = {}, options: RequestOptions = {}): Promise<Answer<T>> {
    try {
      return await this.#request(route, params, options);
    } catch (error) {
      // Hidden users are done without. A whole API that is shut must not pass for that, or authors would be a 404.
      if (route === USERS_ROUTE && isRefusal(error)) await this.#request(IDLE_ROUTE, {}, {}).catch(asOutage);
      throw error;
    }
  }

  post<T>(route: string, data: object): Promise<Answer<T>> {
    return this.#request(route, {}, {}, data);
  }

  /** Asks WordPress's own front end about a path below its home, without the cost of a page. */
  head(path: string): Promise<Reply> {
    return this.page(path, 'HEAD');
  }

  /** Asks for a path below the home as any visitor would. It has no secret, since another application may answer. */
  page(path: string, method = 'GET'): Promise<Reply> {
    return this.host.visit(this.host.base.pathname.slice(0, -1) + path, { method });
  }

  /** Asks a route of the plugin whose answer need not be JSON. `fault` explains a reply that the caller cannot use. */
  async exchange(
    route: string,
    { params, body }: { params?: Params; body?: object },
  ): Promise<{ reply: Reply; fault: () => WordPressError }> {
    const { reply, asked } = await this.#ask(route, params ?? {}, {}, body);
    const fault = () => {
      const data = findJson(reply.body.toString())?.data;
      return isRestError(data) ? refusal(asked, reply.status, data) : notJson(asked, reply);
    };
    return { reply, fault };
  }

  /** Whether a response repeats the secret, as a page that lists the request's headers does. */
  revealsSecret(body: Buffer): boolean {
    const sent = this.#secret['x-wp-node-secret'];
    return sent !== undefined && body.includes(sent);
  }

  /** Asks WordPress's host for anything but REST. `path` begins at the host's root. Redirects are not followed. */
  visit(path: string, { headers, ...request }: Omit<Outgoing, 'url'> = {}): Promise<Reply> {
    // A visitor may have chosen the path, so the plugin is told that this secret opens none of its routes.
    return this.host.visit(path, { ...request, headers: { ...headers, ...this.#secret, 'x-wp-node-relayed': '1' } });
  }

  close(): Promise<void> {
    return this.host.close();
  }

  async #ask(route: string, params: Params, options: RequestOptions, data?: object) {
    const { host } = this;
    const isPlugins = route.startsWith('/wp-node/');
    const isEnveloped = host.losesHeaders && !isPlugins;
    const authorization = options.privileged ? this.#authorization : undefined;
    const key = data || options.privileged || options.anonymous ? undefined : this.#options.key;
    const own = { _envelope: isEnveloped ? 1 : undefined, _method: key && 'GET' };
    // Without `_locale`, api-fetch asks for the logged-in user's language.
    const query = toQueryString({ ...params, _locale: 'site', ...own });
    const sent = key ? { password: key.password } : data;
    const reply = await this.#send(withParameter(route, query), sent, {
      ...(authorization ? { authorization } : {}),
      ...(isPlugins && !options.anonymous ? this.#secret : {}),
    });
    const asked: Asked = {
      site: this.url,
      route: route.replace(/\?.*/s, ''),
      authorization: authorization ? 'application-password' : host.hasGate ? 'basic-auth' : undefined,
    };
    return { reply, asked, isPlugins, isEnveloped };
  }

  async #request<T>(route: string, params: Params, options: RequestOptions, data?: object): Promise<Answer<T>> {
    const { host } = this;
    const { reply, asked, isPlugins, isEnveloped } = await this.#ask(route, params, options, data);
    const found = findJson(reply.body.toString());
    if (!found) throw notJson(asked, reply);

    host.quirks.note('noise', describeNoise(found));
    host.quirks.note('cache', describeCache(reply));
    const isHeadless = found.before !== '' && !reply.headers['content-type']?.includes('json');
    if (isHeadless) host.losesHeaders = true;
    // The status and the total went with the headers, but WordPress can put them in the body.
    if (isHeadless && !isEnveloped && !isPlugins && !data) return this.#request(route, params, options);

    const { body, status, headers } =
      isEnveloped && isEnvelope(found.data) ? found.data : { ...reply, body: found.data };
    if (isRestError(body)) {
      const stated = isHeadless && status < 300 ? Number(body.data?.status) : status;
      if (stated >= 300) throw refusal(asked, stated, body);
    }
    if (status >= 300) throw notJson(asked, { ...reply, status });
    const total = headers['x-wp-total'] ?? headers['X-WP-Total'] ?? (Array.isArray(body) ? body.length : 1);
    return { data: body as T, total: Number(total) };
  }

  async #send(path: string, data: object | undefined, headers: Record<string, string>): Promise<Reply> {
    const request: SiteRequest = {
      ...{ path, data, headers },
      method: data ? 'POST' : 'GET',
      parse: false,
      sendToSite: (sent) =>
        this.host.rest(sent.path ?? '', {
          method: sent.method,
          body: sent.data && JSON.stringify(sent.data),
          fresh: !data,
          headers: {
            accept: 'application/json',
            ...(sent.data && { 'content-type': 'application/json' }),
            ...(sent.headers as Record<string, string>),
          },
        }),
    };
    return (await apiFetch(request)) as unknown as Reply;
  }
}

function isEnvelope(data: unknown): data is Envelope {
  const { status, headers } = (data ?? {}) as Partial<Envelope>;
  return typeof status === 'number' && headers instanceof Object;
}

export function toQueryString(params: Params): string {
  const pairs = Object.entries(params).filter(([, value]) => value !== undefined);
  return new URLSearchParams(pairs.map(([name, value]): [string, string] => [name, String(value)])).toString();
}
