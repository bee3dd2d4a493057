import { createHmac } from 'node:crypto';
import apiFetchModule, { type APIFetchOptions } from '@wordpress/api-fetch';
import { addQueryParam } from '../support/index.ts';
import { isDeniedOrMissing, type WordPressError } from './errors.ts';
import { extractJson } from './extract-json.ts';
import { restCacheWarning, strayOutputWarning } from './host-warnings.ts';
import { failedToConnect, NotSentError } from './network-errors.ts';
import {
  type FailedRequest,
  isRestError,
  rethrowAsOutage,
  toNotJsonError,
  toRestError,
  USERS_ROUTE,
} from './response-errors.ts';
import { type HttpRequest, type HttpResponse, PING_ROUTE } from './transport.ts';
import type { VisitorRequest } from './visitor-request.ts';
import { basicAuthHeader, type Queue, WordPressHost, type WordPressHostOptions } from './wordpress-host.ts';

/** Web servers allow about 8 KB for one header. */
const MAX_HEADER_LENGTH = 6000;

type Scalar = string | number | boolean;
export type RestParams = Record<string, Scalar | readonly Scalar[] | undefined>;

/** A visitor's password for one post. */
export interface PostPassword {
  post: number;
  password: string;
}

export interface RestClientOptions extends WordPressHostOptions {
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
  /** The total number of items in the collection. */
  total: number;
}

interface SiteRequest extends APIFetchOptions<false> {
  sendToSite?: (options: APIFetchOptions) => Promise<HttpResponse>;
}

/** The body of a response to a request with `_envelope`. */
interface Envelope {
  body: unknown;
  status: number;
  headers: Record<string, unknown>;
}

// The package's types describe its CommonJS build.
const apiFetch = apiFetchModule as unknown as typeof apiFetchModule.default;

// api-fetch is a process-wide singleton, so each request carries the function that sends it to its site.
apiFetch.setFetchHandler((options) => ((options as SiteRequest).sendToSite ?? apiFetch.defaultFetchHandler)(options));

/** The REST API of one site. Nothing here is cached. */
export class RestClient {
  readonly host: WordPressHost;
  readonly #authorization: string | undefined;
  /** The secret has a custom header, because many hosts strip Authorization. */
  readonly #secretHeaders: Record<string, string>;
  readonly #options: RestClientOptions;

  constructor(options: RestClientOptions, host = new WordPressHost(options)) {
    const { credentials, secret, postPassword } = options;
    this.host = host;
    this.#options = options;
    this.#secretHeaders = secret ? { 'x-wp-node-secret': encodeURIComponent(secret) } : {};
    if (secret && postPassword)
      this.#secretHeaders['x-wp-node-unlock'] = `${postPassword.post}:${encodeURIComponent(postPassword.password)}`;
    this.#authorization = credentials && basicAuthHeader(`${credentials.username}:${credentials.password}`);
  }

  get url(): string {
    return this.host.base.href.slice(0, -1);
  }

  get hasCredentials(): boolean {
    return this.#authorization !== undefined && !this.host.rejectsAppPassword;
  }

  /**
   * A client that sends a post's password with each read: in the body to stock WordPress, in a header to the plugin.
   * Each read is a POST, so that no log records the password and no proxy caches the unlocked content.
   */
  withPassword(postPassword: PostPassword): RestClient {
    return new RestClient({ ...this.#options, postPassword }, this.host);
  }

  async get<T>(route: string, params: RestParams = {}, options: RequestOptions = {}): Promise<RestResponse<T>> {
    try {
      return await this.#request(route, params, options);
    } catch (error) {
      // A hidden users route is tolerated. A fully closed API must be an outage instead, or author pages would be 404s.
      if (route === USERS_ROUTE && isDeniedOrMissing(error))
        await this.#request(PING_ROUTE, {}, {}).catch(rethrowAsOutage);
      throw error;
    }
  }

  post<T>(route: string, data: object): Promise<RestResponse<T>> {
    return this.#request(route, {}, {}, data);
  }

  /** Sends a HEAD request for a path below the home. It is cheaper than rendering WordPress's own page. */
  head(path: string): Promise<HttpResponse> {
    return this.fetchPage(path, 'HEAD');
  }

  /** Fetches a path below the home as a visitor would. It sends no secret, since another application may receive it. */
  fetchPage(path: string, method = 'GET'): Promise<HttpResponse> {
    return this.host.request(this.host.base.pathname.slice(0, -1) + path, { method });
  }

  /** Calls a plugin route whose response may not be JSON. `toError` builds the error for an unusable response. */
  async requestRaw(
    route: string,
    { params, body }: { params?: RestParams; body?: object },
  ): Promise<{ response: HttpResponse; toError: () => WordPressError }> {
    const { response, requestInfo } = await this.#sendToRoute(route, params ?? {}, {}, body);
    const toError = () => {
      const data = extractJson(response.body.toString())?.data;
      return isRestError(data)
        ? toRestError(requestInfo, response.status, data)
        : toNotJsonError(requestInfo, response);
    };
    return { response, toError };
  }

  /**
   * Requests a path below the home, with params for the plugin. Another application may answer there, so the params
   * are signed and the secret is not sent. Undefined if this client has a post's password, which only the routes take.
   */
  async fetchSigned(path: string, params: string): Promise<HttpResponse | undefined> {
    const { secret, postPassword } = this.#options;
    if (!secret || postPassword) return undefined;
    const headers = this.#sign(`visit.${params}`);
    return this.host.request(
      this.host.base.pathname.slice(0, -1) + path,
      params.length > MAX_HEADER_LENGTH
        ? {
            method: 'POST',
            headers: { ...headers, 'content-type': 'application/json' },
            body: JSON.stringify({ q: params }),
          }
        : { headers: { ...headers, 'x-wp-node-params': params } },
    );
  }

  /** As `fetchSigned`, with a visitor's own method, headers and body. `path` begins at the host's root. */
  visitAs(visitor: VisitorRequest, path: string, params: string): Promise<HttpResponse> {
    const chunks = params.match(new RegExp(`.{1,${MAX_HEADER_LENGTH}}`, 'g')) ?? [];
    const headers = Object.fromEntries(chunks.map((chunk, at) => [`x-wp-node-params${at ? `-${at + 1}` : ''}`, chunk]));
    const { 'x-wp-node-unlock': unlock } = this.#secretHeaders;
    const all = { ...headers, ...this.#sign(`visit.${params}`), ...(unlock && { 'x-wp-node-unlock': unlock }) };
    return this.#sendAs(visitor, path, all, visitor.method === 'GET' ? 'pages' : 'relay');
  }

  /** Sends a visitor's request for AJAX or REST. Its signature proves the visitor's IP address, and nothing else. */
  relay(visitor: VisitorRequest, path: string): Promise<HttpResponse> {
    const { ip, origin, home } = visitor;
    const params = Buffer.from(JSON.stringify({ ip, origin, home })).toString('base64url');
    return this.#sendAs(visitor, path, { 'x-wp-node-relay': params, ...this.#sign(`relay.${params}`) }, 'relay');
  }

  /** Whether a response repeats the secret, as a page that lists the request's headers does. */
  revealsSecret(body: Buffer): boolean {
    const sent = this.#secretHeaders['x-wp-node-secret'];
    return sent !== undefined && body.includes(sent);
  }

  /** Sends a non-REST request to the backend. `path` begins at the host's root. Redirects are not followed. */
  fetchFromHost(path: string, { headers, ...request }: Omit<HttpRequest, 'url'> = {}): Promise<HttpResponse> {
    // A visitor may have chosen the path, so `x-wp-node-relayed` stops the secret from opening the plugin's routes.
    return this.host.request(path, {
      ...request,
      headers: { ...headers, ...this.#secretHeaders, 'x-wp-node-relayed': '1' },
    });
  }

  close(): Promise<void> {
    return this.host.close();
  }

  #sign(text: string): Record<string, string> {
    const { secret } = this.#options;
    return secret ? { 'x-wp-node-secret': `sha256=${createHmac('sha256', secret).update(text).digest('hex')}` } : {};
  }

  #sendAs({ method, headers, body }: VisitorRequest, path: string, added: Record<string, string>, queue: Queue) {
    const request = { method, body, headers: { ...headers, ...added }, isNeverRetried: true };
    return this.host.request(path, request, queue).catch((error) => {
      throw queue === 'relay' && failedToConnect(error) ? new NotSentError(error) : error;
    });
  }

  async #sendToRoute(route: string, params: RestParams, options: RequestOptions, data?: object) {
    const { host } = this;
    const isPluginRoute = route.startsWith('/wp-node/');
    const isEnveloped = host.headersAreLost && !isPluginRoute;
    const authorization = options.privileged ? this.#authorization : undefined;
    const postPassword = data || options.privileged || options.anonymous ? undefined : this.#options.postPassword;
    const extraParams = { _envelope: isEnveloped ? 1 : undefined, _method: postPassword && 'GET' };
    // Without `_locale`, api-fetch asks for the logged-in user's language.
    const query = toQueryString({ ...params, _locale: 'site', ...extraParams });
    const sent = postPassword ? { password: postPassword.password } : data;
    const response = await this.#send(addQueryParam(route, query), sent, {
      ...(authorization ? { authorization } : {}),
      ...(isPluginRoute && !options.anonymous ? this.#secretHeaders : {}),
    });
    const requestInfo: FailedRequest = {
      site: this.url,
      route: route.replace(/\?.*/s, ''),
      authorization: authorization ? 'application-password' : host.hasBasicAuth ? 'basic-auth' : undefined,
    };
    return { response, requestInfo, isPluginRoute, isEnveloped };
  }

  async #request<T>(
    route: string,
    params: RestParams,
    options: RequestOptions,
    data?: object,
  ): Promise<RestResponse<T>> {
    const { host } = this;
    const { response, requestInfo, isPluginRoute, isEnveloped } = await this.#sendToRoute(route, params, options, data);
    const found = extractJson(response.body.toString());
    if (!found) throw toNotJsonError(requestInfo, response);

    host.warnings.add('strayOutput', strayOutputWarning(found));
    host.warnings.add('cache', restCacheWarning(response));
    const lostHeaders = found.before !== '' && !response.headers['content-type']?.includes('json');
    if (lostHeaders) host.headersAreLost = true;
    // The status and the total were lost with the headers, but `_envelope` puts them in the body.
    if (lostHeaders && !isEnveloped && !isPluginRoute && !data) return this.#request(route, params, options);

    const { body, status, headers } =
      isEnveloped && isEnvelope(found.data) ? found.data : { ...response, body: found.data };
    if (isRestError(body)) {
      const errorStatus = lostHeaders && status < 300 ? Number(body.data?.status) : status;
      if (errorStatus >= 300) throw toRestError(requestInfo, errorStatus, body);
    }
    if (status >= 300) throw toNotJsonError(requestInfo, { ...response, status });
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
