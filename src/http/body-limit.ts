import { OverloadError } from './pages/page-cache.ts';
import { SECURITY_HEADERS } from './security-headers.ts';

/** The most that the bodies of all requests in progress may take of one process's memory. */
const MAX_BUFFERED_BYTES = 256 * 2 ** 20;
/** A smaller body is always read, so that uploads cannot block the webhook or a comment. */
const SMALL_BODY_BYTES = 2 ** 20;

/** Reads requests' bodies into memory, so that a slow visitor never keeps one of PHP's workers waiting. */
export class BodyReader {
  #bufferedBytes = 0;

  /** Runs `use` with the request's body, or with undefined if that is over `limit` bytes. */
  async withBody<T>(request: Request, limit: number, use: (body: Buffer | undefined) => Promise<T>): Promise<T> {
    if (Number(request.headers.get('content-length')) > limit) return use(undefined);
    const chunks: Uint8Array[] = [];
    let size = 0;
    try {
      // Do not cancel the stream, because the connection must stay open for the refusal.
      for await (const chunk of request.body?.values({ preventCancel: true }) ?? []) {
        size += chunk.length;
        this.#bufferedBytes += chunk.length;
        if (size > limit) return await use(undefined);
        if (size > SMALL_BODY_BYTES && this.#bufferedBytes > Math.max(limit, MAX_BUFFERED_BYTES)) {
          throw new OverloadError('Too many uploads are in progress.');
        }
        chunks.push(chunk);
      }
      return await use(Buffer.concat(chunks.splice(0)));
    } finally {
      this.#bufferedBytes -= size;
    }
  }
}

export function tooLargeResponse(limit: number): Response {
  return new Response(`The body is over ${limit / 2 ** 20} MB.`, { status: 413, headers: SECURITY_HEADERS });
}
