import apiFetchModule, { type APIFetchOptions } from '@wordpress/api-fetch';
import { WordPressError } from '../errors.ts';
import { type Outgoing, type Reply, Transport, type TransportOptions } from './transport.ts';

type Scalar = string | number | boolean;
export type Params = Record<string, Scalar | readonly Scalar[] | undefined>;

export interface ClientOptions extends TransportOptions {
  url: string;
  /** Shared with the plugin. */
  secret?: string;
  credentials?: { username: string; password: string };
  /** `name:password` */
  basicAuth?: string;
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

const MAX_REDIRECTS = 3;

// The package's types describe its CommonJS build.
const apiFetch = apiFetchModule as unknown as typeof apiFetchModule.default;

// api-fetch is one object for the whole process, so each call brings its own site along.
apiFetch.setFetchHandler((options) => ((options as SiteRequest).sendToSite ?? apiFetch.defaultFetchHandler)(options));

/** The REST API of one site. Nothing here is cached. */
export class Client {
  readonly #transport: Transport;
  readonly #authorization: string | undefined;
  /** A header of our own, since many hosts strip Authorization. */
  readonly #secret: Record<string, string>;
  readonly #options: ClientOptions;
  /** Where WordPress answers, ending in a slash. */
  #base: URL;

  constructor(options: ClientOptions, transport = new Transport(options)) {
    const { url, credentials, secret } = options;
    this.#options = options;
    this.#secret = secret ? { 'x-wp-node-secret': encodeURIComponent(secret) } : {};
    this.#transport = transport;
    this.#base = new URL(`${url}/`);
    this.#authorization =
      credentials && `Basic ${Buffer.from(`${credentials.username}:${credentials.password}`).toString('base64')}`;
  }

  get url(): string {
    return this.#base.href.slice(0, -1);
  }

  get hasCredentials(): boolean {
    return this.#authorization !== undefined;
  }

  /** The same connection, which also tells the plugin these things with each question. */
  telling(headers: Record<string, string>): Client {
    const client = new Client(this.#options, this.#transport);
    client.#base = this.#base;
    Object.assign(client.#secret, headers);
    return client;
  }

  get<T>(route: string, params: Params = {}, options: RequestOptions = {}): Promise<Answer<T>> {
    return this.#request(route, params, options);
  }

  post<T>(route: string, data: object): Promise<Answer<T>> {
    return this.#request(route, {}, {}, data);
  }

  /** Asks WordPress's own front end about a path below its home, without the cost of a page. */
  head(path: string): Promise<Reply> {
    return this.visit(this.#base.pathname.slice(0, -1) + path, { method: 'HEAD' });
  }

  /** Asks WordPress's host for anything but REST. `path` begins at the host's root. Redirects are not followed. */
  visit(path: string, { headers, ...request }: Omit<Outgoing, 'url'> = {}): Promise<Reply> {
    const url = new URL(this.#base.origin + path);
    return this.#transport.send({ ...request, url, headers: { ...headers, ...this.#secret } });
  }

  close(): Promise<void> {
    return this.#transport.close();
  }

  async #request<T>(
    route: string,
    params: Params,
    { privileged, anonymous }: RequestOptions,
    data?: object,
  ): Promise<Answer<T>> {
    const request: SiteRequest = {
      // Without `_locale`, api-fetch asks for the logged-in user's language.
      path: `${route}${route.includes('?') ? '&' : '?'}${toQueryString({ ...params, _locale: 'site' })}`,
      method: data ? 'POST' : 'GET',
      data,
      headers: {
        ...(privileged && this.#authorization ? { authorization: this.#authorization } : {}),
        ...(!anonymous && route.startsWith('/wp-node/') ? this.#secret : {}),
      },
      parse: false,
      sendToSite: (options) => this.#send(options),
    };
    const reply = (await apiFetch(request)) as unknown as Reply;
    const answer = this.#parse<T>(route, reply);
    return { data: answer, total: Number(reply.headers['x-wp-total'] ?? (Array.isArray(answer) ? answer.length : 1)) };
  }

  async #send(options: APIFetchOptions, redirects = 0): Promise<Reply> {
    const { path = '', method, data, headers } = options;
    // `?rest_route=` works under every permalink structure, which /wp-json/ does not.
    const url = new URL(`?rest_route=${path.replace('?', '&')}`, this.#base);
    const reply = await this.#transport.send({
      url,
      method,
      body: data && JSON.stringify(data),
      headers: {
        accept: 'application/json',
        ...(data && { 'content-type': 'application/json' }),
        ...(headers as Record<string, string>),
      },
    });
    const moved = reply.status >= 300 && reply.status < 400 && URL.parse(reply.headers.location ?? '', url.href);
    if (!moved || !isSameSite(moved, url) || redirects === MAX_REDIRECTS) return reply;
    this.#base = new URL('./', moved);
    return this.#send(options, redirects + 1);
  }

  #parse<T>(route: string, { status, body, headers }: Reply): T {
    const data = parseJson(body.toString());
    if (status < 300 && data !== undefined) return data as T;

    const { code, message } = (data ?? {}) as { code?: unknown; message?: unknown };
    if (typeof code === 'string') {
      throw new WordPressError(`WordPress answered ${route} with ${status} (${code}): ${message}`, { code, status });
    }
    const answer = headers.location ? `a redirect to ${headers.location}` : `${status} and no JSON`;
    throw new WordPressError(
      `${this.url} answered the REST request for ${route} with ${answer}. Check that this is the address of a WordPress site, and that no plugin or firewall blocks its REST API.`,
      { code: 'not_json', status, outage: true },
    );
  }
}

/** A move to https, to or from www, or to another folder. Any other host must not be sent our credentials. */
function isSameSite(to: URL, from: URL): boolean {
  const name = (url: URL) => url.hostname.replace(/^www\./, '');
  const downgraded = from.protocol === 'https:' && to.protocol !== 'https:';
  return name(to) === name(from) && !downgraded && to.searchParams.has('rest_route');
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function toQueryString(params: Params): string {
  const pairs = Object.entries(params).filter(([, value]) => value !== undefined);
  return new URLSearchParams(pairs.map(([name, value]): [string, string] => [name, String(value)])).toString();
}
