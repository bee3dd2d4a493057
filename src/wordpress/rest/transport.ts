import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import { Agent, type Dispatcher } from 'undici';
import { WordPressError } from '../errors.ts';

export interface TransportOptions {
  /** Milliseconds that WordPress has to answer one request. */
  timeout: number;
  concurrency: number;
  /** Hears of each request once it has ended. `status` is 0 if no answer came. */
  onRequest?: (request: { method: string; url: string; status: number; milliseconds: number }) => void;
}

export interface Outgoing {
  url: URL;
  method?: string;
  headers?: Record<string, string>;
  body?: string;
}

export interface Reply {
  status: number;
  headers: Record<string, string | undefined>;
  body: Buffer;
}

const RETRY_DELAYS = [50, 200];
const LONGEST_RETRY_AFTER = 2000;
const PASSING_STATUSES = [429, 502, 503, 504];
const MAX_WAITING = 1000;
const MAX_RESPONSE_BYTES = 32 * 1024 * 1024;

/** HTTP to one WordPress, with limits on how long, how many and how often. */
export class Transport {
  readonly #options: TransportOptions;
  readonly #pools: Dispatcher;
  readonly #limit;
  #lastAnswered = 0;
  /** Set while WordPress accepts connections but answers nothing, so that only one request waits to find out. */
  #hang: WordPressError | undefined;
  #closed = false;

  constructor(options: TransportOptions) {
    this.#options = options;
    this.#limit = pLimit(options.concurrency);
    // An agent keeps one pool for each origin; there is a second only while a redirect to https or www is followed.
    this.#pools = new Agent({ maxResponseSize: MAX_RESPONSE_BYTES });
  }

  /** Reads are tried again after a fault that may pass. Writes never are. */
  async send(request: Outgoing): Promise<Reply> {
    const delays = ['GET', 'HEAD'].includes(request.method ?? 'GET') ? RETRY_DELAYS : [];
    for (const delay of delays) {
      try {
        const reply = await this.#enqueue(request);
        const wait = Math.max(delay, Number(reply.headers['retry-after']) * 1000 || 0);
        if (!PASSING_STATUSES.includes(reply.status) || wait > LONGEST_RETRY_AFTER) return reply;
        await sleep(wait);
      } catch (error) {
        if (!(error instanceof WordPressError) || error.code !== 'unreachable' || this.#closed) throw error;
        await sleep(delay);
      }
    }
    return this.#enqueue(request);
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#pools.destroy();
  }

  async #enqueue(request: Outgoing): Promise<Reply> {
    if (this.#limit.pendingCount >= MAX_WAITING) {
      throw new WordPressError(`${MAX_WAITING} requests are already waiting for WordPress.`, { code: 'busy' });
    }
    return this.#limit(async () => {
      if (this.#hang) throw this.#hang;
      const started = performance.now();
      try {
        return await this.#exchange(request);
      } catch (error) {
        const silent = error instanceof WordPressError && error.code === 'timeout' && this.#lastAnswered < started;
        if (silent && !this.#hang) void this.#waitOutHang(request.url, error);
        throw error;
      }
    });
  }

  async #waitOutHang(url: URL, error: WordPressError): Promise<void> {
    this.#hang = error;
    // A request that has nothing to do: the one that timed out may be slow for reasons of its own.
    const ping = new URL('?rest_route=/wp/v2/types/post', url);
    const stillSilent = () =>
      this.#exchange({ url: ping }).then(
        () => false,
        (failure: WordPressError) => failure.code === 'timeout',
      );
    while (!this.#closed && (await stillSilent()));
    this.#hang = undefined;
  }

  async #exchange({ url, method = 'GET', headers, body }: Outgoing): Promise<Reply> {
    const started = performance.now();
    let status = 0;
    try {
      const response = await this.#pools.request({
        origin: url.origin,
        path: url.pathname + url.search,
        method,
        headers: { 'user-agent': 'wp-node', ...headers },
        body,
        signal: AbortSignal.timeout(this.#options.timeout),
      });
      const bytes = Buffer.from(await response.body.arrayBuffer());
      status = response.statusCode;
      this.#lastAnswered = performance.now();
      const fields = Object.entries(response.headers).map(([name, value]) => [name, [value].flat().join(', ')]);
      return { status, headers: Object.fromEntries(fields), body: bytes };
    } catch (cause) {
      throw explain(cause as NodeJS.ErrnoException, url.origin, this.#options.timeout);
    } finally {
      this.#options.onRequest?.({ method, url: url.href, status, milliseconds: performance.now() - started });
    }
  }
}

function explain(cause: NodeJS.ErrnoException, origin: string, timeout: number): WordPressError {
  const reason = String(cause.code ?? cause.message);
  if (cause.name === 'TimeoutError') {
    const message = `${origin} did not answer within ${timeout / 1000} s. If it is only slow, raise WP_NODE_TIMEOUT.`;
    return new WordPressError(message, { code: 'timeout', cause });
  }
  if (/CERT|SELF_SIGNED|UNABLE_TO_VERIFY/.test(reason)) {
    const message = `The certificate of ${origin} is not trusted (${reason}). Renew it, or name its authority in NODE_EXTRA_CA_CERTS.`;
    return new WordPressError(message, { code: 'bad_certificate', cause });
  }
  if (reason === 'UND_ERR_RES_EXCEEDED_MAX_SIZE') {
    const message = `${origin} sent more than ${MAX_RESPONSE_BYTES / 2 ** 20} MB in one response. Ask for fewer posts at a time.`;
    return new WordPressError(message, { code: 'too_large', cause });
  }
  const message = `Cannot reach ${origin} (${reason}). Check the address, and that WordPress is running.`;
  return new WordPressError(message, { code: 'unreachable', cause });
}
