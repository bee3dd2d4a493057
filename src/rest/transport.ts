import { randomBytes } from 'node:crypto';
import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import type { Dispatcher } from 'undici';
import { createAgent } from './create-agent.ts';
import { WordPressError } from './errors.ts';
import { toNetworkError } from './network-errors.ts';
import { ACCEPT_ENCODING, decompress, readBody } from './response-body.ts';

export interface TransportOptions {
  /** The timeout of one request, in milliseconds. */
  timeout: number;
  concurrency: number;
  /** How many requests may wait for their turn. */
  maxWaiting?: number;
  /** The setting that raises `timeout`, for error messages. */
  timeoutSetting?: string;
  /** Called when each request ends. `status` is 0 if there was no response. */
  onRequest?: (request: FinishedRequest) => void;
}

export interface FinishedRequest {
  method: string;
  url: string;
  /** The encoded params of a visit, if they were sent in a header. */
  params?: string;
  status: number;
  milliseconds: number;
}

export interface HttpRequest {
  url: URL;
  method?: string;
  headers?: Record<string, string>;
  body?: string | Uint8Array;
  /** For a visitor's request, which may write even if it is a GET. */
  isNeverRetried?: boolean;
  /** Bypasses any cache on the way by making the URL unique. */
  fresh?: boolean;
}

interface Hooks {
  /** The headers to send with every request to this URL. */
  headersFor(url: URL): Record<string, string>;
  onThrottle(): void;
}

export interface HttpResponse {
  status: number;
  /** Set-Cookie has one cookie on each line. */
  headers: Record<string, string | undefined>;
  body: Buffer;
}

export interface StreamedResponse extends Omit<HttpResponse, 'body'> {
  body: Readable;
}

/** A route that is very cheap for WordPress. */
export const PING_ROUTE = '/wp/v2/types/post?_fields=slug';

const RETRY_DELAYS = [50, 200];
const MAX_RETRY_AFTER = 2000;
/** A rate limit has a known end, so it is worth a longer wait than an outage. */
const MAX_THROTTLE_WAIT = 5000;
const MAX_PAUSE = 60_000;
const RETRYABLE_STATUSES = [429, 502, 503, 504];
const RETRYABLE_ERRORS = ['unreachable', 'bad_encoding'];
export const RATE_LIMIT_ADVICE = 'Exempt this server from the rate limit, or lower WP_NODE_CONCURRENCY.';
const UNCOMPRESSED_MILLISECONDS = 600_000;
const MAX_WAITING = 1000;

/** Sends HTTP requests to one WordPress, with a timeout, a concurrency limit and retries. */
export class Transport {
  readonly #options: TransportOptions;
  readonly #hooks: Hooks;
  readonly #pools = createAgent();
  readonly #limit;
  #lastResponseAt = 0;
  /** Set while WordPress accepts connections but never responds. Requests then fail at once, and only a ping waits. */
  #hangError: WordPressError | undefined;
  /** The end of the pause that a 429 response requested. */
  #pausedUntil = 0;
  /** Set when a compressed response arrives damaged, as when PHP prints a notice before it. */
  #uncompressedUntil = 0;
  #closed = false;

  constructor(options: TransportOptions, hooks: Hooks) {
    this.#hooks = hooks;
    this.#options = options;
    this.#limit = pLimit(options.concurrency);
  }

  /** Reads are retried after a temporary failure. Writes never are. */
  async send(request: HttpRequest): Promise<HttpResponse> {
    const delays = ['GET', 'HEAD'].includes(request.method ?? 'GET') && !request.isNeverRetried ? RETRY_DELAYS : [];
    for (const delay of delays) {
      try {
        const response = await this.#enqueue(request);
        if (!RETRYABLE_STATUSES.includes(response.status)) return response;
        const wait = retryAfter(response);
        if (response.status === 429) {
          this.#pausedUntil = Math.max(this.#pausedUntil, performance.now() + Math.min(wait, MAX_PAUSE));
          this.#hooks.onThrottle();
        }
        if (wait > (response.status === 429 ? MAX_THROTTLE_WAIT : MAX_RETRY_AFTER)) return response;
        await sleep(Math.max(delay, wait));
      } catch (error) {
        if (!(error instanceof WordPressError) || !RETRYABLE_ERRORS.includes(error.code) || this.#closed) throw error;
        await sleep(delay);
      }
    }
    return this.#enqueue(request);
  }

  /** The timeout and the concurrency limit apply only until the headers have arrived. The caller must consume the body. */
  stream({ url, method = 'GET', headers }: HttpRequest): Promise<StreamedResponse> {
    const { timeout } = this.#options;
    const all = { 'user-agent': 'wp-node', ...this.#hooks.headersFor(url), ...headers };
    const request = { origin: url.origin, path: url.pathname + url.search, method, headers: all };
    return this.#whenFree(async () => {
      const response = await this.#pools.request({ ...request, headersTimeout: timeout }).catch((cause) => {
        throw toNetworkError(cause, url.origin, this.#options);
      });
      return { status: response.statusCode, headers: joinHeaders(response.headers), body: response.body };
    });
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#pools.destroy();
  }

  async #whenFree<T>(work: () => Promise<T>): Promise<T> {
    const { maxWaiting = MAX_WAITING } = this.#options;
    if (this.#limit.pendingCount >= maxWaiting) {
      throw new WordPressError(`${maxWaiting} requests are already waiting for WordPress.`, { code: 'busy' });
    }
    return this.#limit(work);
  }

  #enqueue(request: HttpRequest): Promise<HttpResponse> {
    const queued = performance.now();
    return this.#whenFree(async () => {
      await this.#waitOutPause();
      // By now the visitor may have given up, and sent the form again.
      if (request.isNeverRetried && (this.#hangError || performance.now() - queued > this.#options.timeout)) {
        throw new WordPressError('WordPress is too slow to take another request.', { code: 'busy' });
      }
      if (this.#hangError) throw this.#hangError;
      const started = performance.now();
      try {
        return await this.#sendOnce(request);
      } catch (error) {
        const isHanging = error instanceof WordPressError && error.code === 'timeout' && this.#lastResponseAt < started;
        if (isHanging && !this.#hangError) void this.#waitOutHang(request.url, error);
        throw error;
      }
    });
  }

  async #waitOutPause(): Promise<void> {
    const remaining = this.#pausedUntil - performance.now();
    if (remaining > MAX_THROTTLE_WAIT) {
      const message = `WordPress answered 429, and is left alone for another ${Math.ceil(remaining / 1000)} s. ${RATE_LIMIT_ADVICE}`;
      throw new WordPressError(message, { code: 'throttled', status: 429 });
    }
    if (remaining > 0) await sleep(remaining);
  }

  async #waitOutHang(url: URL, error: WordPressError): Promise<void> {
    this.#hangError = error;
    // Use a cheap request, because the one that timed out may be slow for its own reasons.
    const ping = new URL(`?rest_route=${PING_ROUTE.replace('?', '&')}`, url);
    const isStillHanging = () =>
      this.#sendOnce({ url: ping }).then(
        () => false,
        (failure: WordPressError) => failure.code === 'timeout',
      );
    while (!this.#closed && (await isStillHanging()));
    this.#hangError = undefined;
  }

  async #sendOnce({ url, method = 'GET', headers, body, fresh }: HttpRequest): Promise<HttpResponse> {
    const started = performance.now();
    let status = 0;
    try {
      const response = await this.#pools.request({
        origin: url.origin,
        path: url.pathname + url.search + (fresh ? `&_fresh=${randomBytes(8).toString('hex')}` : ''),
        method,
        headers: {
          'user-agent': 'wp-node',
          'cache-control': 'no-cache',
          'accept-encoding': started < this.#uncompressedUntil ? 'identity' : ACCEPT_ENCODING,
          ...this.#hooks.headersFor(url),
          ...headers,
        },
        body,
        signal: AbortSignal.timeout(this.#options.timeout),
      });
      const bytes = await readBody(response.body);
      status = response.statusCode;
      this.#lastResponseAt = performance.now();
      return await decompress({ status, headers: joinHeaders(response.headers), body: bytes });
    } catch (cause) {
      const error = toNetworkError(cause as NodeJS.ErrnoException, url.origin, this.#options);
      if (error.code === 'bad_encoding') this.#uncompressedUntil = performance.now() + UNCOMPRESSED_MILLISECONDS;
      throw error;
    } finally {
      const params = headers?.['x-wp-node-params'];
      this.#options.onRequest?.({ method, url: url.href, params, status, milliseconds: performance.now() - started });
    }
  }
}

function joinHeaders(headers: Dispatcher.ResponseData['headers']): HttpResponse['headers'] {
  const join = (name: string, value: unknown) => [value].flat().join(name === 'set-cookie' ? '\n' : ', ');
  return Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, join(name, value)]));
}

/** In milliseconds. The header gives seconds, or a date by the host's own clock. */
function retryAfter({ headers: { 'retry-after': value = '', date = '' } }: HttpResponse): number {
  const wait = /^\d+(\.\d+)?$/.test(value)
    ? Number(value) * 1000
    : Date.parse(value) - (Date.parse(date) || Date.now());
  return Math.max(wait || 0, 0);
}
