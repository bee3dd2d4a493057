import apiFetchModule, { type APIFetchOptions } from '@wordpress/api-fetch';
import { addQueryParam } from '../support/index.ts';
import { isDeniedOrMissing, type WordPressError } from './errors.ts';
import { extractJson } from './extract-json.ts';
import { restCacheWarning, strayOutputWarning } from './host-warnings.ts';
import {
  type FailedRequest,
  isRestError,
  rethrowAsOutage,
  toNotJsonError,
  toRestError,
  USERS_ROUTE,
} from './response-errors.ts';
import { type HttpRequest, type HttpResponse, PING_ROUTE } from './transport.ts';
import { basicAuthHeader, WebHost, type WebHostOptions } from './web-host.ts';

type Scalar = string | number | boolean;
export type RestParams = Record<string, Scalar | readonly Scalar[] | undefined>;

/** A visitor's password for one post. */
export interface PostPassword {
  post: number;
  password: string;
}

export interface RestClientOptions extends WebHostOptions {
  /** Shared with the plugin. */
  secret?: string;
  credentials?: { username: string; password: string };
  postPassword?: PostPassword;
}

export interface RequestOptions {
  /** Sends the Application Password. Only for what WordPress prints to visitors but hides from REST. */
  privileged?: boolean;
  /** Withholds the secret, so that a theme's own request cannot reach the plugin's routes. */
  anonymous?: boolean;
}

export interface RestResponse<T> {
  data: T;
  /** How many items a collection has in all. */
  total: number;
}

interface SiteRequest extends APIFetchOptions<false> {
  sendToSite?: (options: APIFetchOptions) => Promise<HttpResponse>;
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
export class RestClient {
  readonly host: WebHost;
  readonly #authorization: string | undefined;
  /** A header of our own, since many hosts strip Authorization. */
  readonly #secret: Record<string, string>;
  readonly #options: RestClientOptions;

  constructor(options: RestClientOptions, host = new WebHost(options)) {
    const { credentials, secret, postPassword: key } = options;
    this.host = host;
    this.#options = options;
    this.#secret = secret ? { 'x-wp-node-secret': encodeURIComponent(secret) } : {};
    if (secret && key) this.#secret['x-wp-node-unlock'] = `${key.post}:${encodeURIComponent(key.password)}`;
    this.#authorization = credentials && basicAuthHeader(`${credentials.username}:${credentials.password}`);
  }

  get url(): string {
    return this.host.base.href.slice(0, -1);
  }

  get hasCredentials(): boolean {
    return this.#authorization !== undefined && !this.host.rejectsAppPassword;
  }

  /**
   * The same connection, offering a password with each read: in the body to stock WordPress, in a header to the plugin.
   * Each read goes as a POST, so that no log holds the password and no cache on the way keeps what it opens.
   */
  withPassword(key: PostPassword): RestClient {
    return new RestClient({ ...this.#options, postPassword: key }, this.host);
  }

  async get<T>(route: string, params: RestParams = {}, options: RequestOptions = {}): Promise<RestResponse<T>> {
    try {
      return await this.#request(route, params, options);
    } catch (error) {
      // Hidden users are done without. A whole API that is shut must not pass for that, or authors would be a 404.
      if (route === USERS_ROUTE && isDeniedOrMissing(error))
        await this.#request(PING_ROUTE, {}, {}).catch(rethrowAsOutage);
      throw error;
    }
  }

  post<T>(route: string, data: object): Promise<RestResponse<T>> {
    return this.#request(route, {}, {}, data);
  }

  /** Asks WordPress's own front end about a path below its home, without the cost of a page. */
  head(path: string): Promise<HttpResponse> {
    return this.fetchPage(path, 'HEAD');
  }

  /** Asks for a path below the home as any visitor would. It has no secret, since another application may answer. */
  fetchPage(path: string, method = 'GET'): Promise<HttpResponse> {
    return this.host.request(this.host.base.pathname.slice(0, -1) + path, { method });
  }

  /** Asks a route of the plugin whose answer need not be JSON. `fault` explains a reply that the caller cannot use. */
  async requestRaw(
    route: string,
    { params, body }: { params?: RestParams; body?: object },
  ): Promise<{ reply: HttpResponse; fault: () => WordPressError }> {
    const { reply: response, asked } = await this.#ask(route, params ?? {}, {}, body);
    const fault = () => {
      const data = extractJson(response.body.toString())?.data;
      return isRestError(data) ? toRestError(asked, response.status, data) : toNotJsonError(asked, response);
    };
    return { reply: response, fault };
  }

  /** Whether a response repeats the secret, as a page that lists the request's headers does. */
  revealsSecret(body: Buffer): boolean {
    const sent = this.#secret['x-wp-node-secret'];
    return sent !== undefined && body.includes(sent);
  }

  /** Asks WordPress's host for anything but REST. `path` begins at the host's root. Redirects are not followed. */
  fetchFromHost(path: string, { headers, ...request }: Omit<HttpRequest, 'url'> = {}): Promise<HttpResponse> {
    // A visitor may have chosen the path, so the plugin is told that this secret opens none of its routes.
    return this.host.request(path, { ...request, headers: { ...headers, ...this.#secret, 'x-wp-node-relayed': '1' } });
  }

  close(): Promise<void> {
    return this.host.close();
  }

  async #ask(route: string, params: RestParams, options: RequestOptions, data?: object) {
    const { host } = this;
    const isPlugins = route.startsWith('/wp-node/');
    const isEnveloped = host.headersAreLost && !isPlugins;
    const authorization = options.privileged ? this.#authorization : undefined;
    const key = data || options.privileged || options.anonymous ? undefined : this.#options.postPassword;
    const own = { _envelope: isEnveloped ? 1 : undefined, _method: key && 'GET' };
    // Without `_locale`, api-fetch asks for the logged-in user's language.
    const query = toQueryString({ ...params, _locale: 'site', ...own });
    const sent = key ? { password: key.password } : data;
    const response = await this.#send(addQueryParam(route, query), sent, {
      ...(authorization ? { authorization } : {}),
      ...(isPlugins && !options.anonymous ? this.#secret : {}),
    });
    const asked: FailedRequest = {
      site: this.url,
      route: route.replace(/\?.*/s, ''),
      authorization: authorization ? 'application-password' : host.hasBasicAuth ? 'basic-auth' : undefined,
    };
    return { reply: response, asked, isPlugins, isEnveloped };
  }

  async #request<T>(
    route: string,
    params: RestParams,
    options: RequestOptions,
    data?: object,
  ): Promise<RestResponse<T>> {
    const { host } = this;
    const { reply: response, asked, isPlugins, isEnveloped } = await this.#ask(route, params, options, data);
    const found = extractJson(response.body.toString());
    if (!found) throw toNotJsonError(asked, response);

    host.warnings.add('noise', strayOutputWarning(found));
    host.warnings.add('cache', restCacheWarning(response));
    const isHeadless = found.before !== '' && !response.headers['content-type']?.includes('json');
    if (isHeadless) host.headersAreLost = true;
    // The status and the total went with the headers, but WordPress can put them in the body.
    if (isHeadless && !isEnveloped && !isPlugins && !data) return this.#request(route, params, options);

    const { body, status, headers } =
      isEnveloped && isEnvelope(found.data) ? found.data : { ...response, body: found.data };
    if (isRestError(body)) {
      const themeOptions = isHeadless && status < 300 ? Number(body.data?.status) : status;
      if (themeOptions >= 300) throw toRestError(asked, themeOptions, body);
    }
    if (status >= 300) throw toNotJsonError(asked, { ...response, status });
    const total = headers['x-wp-total'] ?? headers['X-WP-Total'] ?? (Array.isArray(body) ? body.length : 1);
    return { data: body as T, total: Number(total) };
  }

  async #send(path: string, data: object | undefined, headers: Record<string, string>): Promise<HttpResponse> {
    const request: SiteRequest = {
      path,
      data,
      headers,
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
    return (await apiFetch(request)) as unknown as HttpResponse;
  }
}

function isEnvelope(data: unknown): data is Envelope {
  const { status, headers } = (data ?? {}) as Partial<Envelope>;
  return typeof status === 'number' && headers instanceof Object;
}

export function toQueryString(params: RestParams): string {
  const pairs = Object.entries(params).filter(([, value]) => value !== undefined);
  return new URLSearchParams(pairs.map(([name, value]): [string, string] => [name, String(value)])).toString();
}
