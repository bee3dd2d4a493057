import type { ServerResponse } from 'node:http';
import type { PageResponse } from './page-response.ts';

/** Node stores the serialized status line and headers in `_header`, between `writeHead` and sending them. */
type WithHead = ServerResponse & { _header?: unknown };

/** From here on it pays to copy the head and the body into one string, which Node sends with less work. */
const USES_BEFORE_JOINING = 100;

/**
 * A response to send many times within a second. Validating and serializing headers takes Node an eighth of the
 * time for a cached page, so the first response's `_header` is reused for the others.
 * That field is undocumented. If Node lacks it, the headers are serialized each time.
 */
export class PreserializedResponse {
  readonly #page: PageResponse;
  #head: string | undefined;
  #whole: string | undefined;
  #uses = 0;

  constructor(page: PageResponse) {
    this.#page = page;
  }

  sendTo(response: WithHead): void {
    const { status, headers, body } = this.#page;
    // In other cases `writeHead` has more to decide, such as whether to close the connection.
    const canReuseHead =
      status === 200 &&
      response._header === null &&
      response.shouldKeepAlive &&
      response.req.httpVersion === '1.1' &&
      !response.hasHeader('connection');

    if (canReuseHead && this.#head && body && ++this.#uses > USES_BEFORE_JOINING) {
      // Node sends `_header` as Latin-1, which keeps every byte.
      this.#whole ??= Buffer.concat([Buffer.from(this.#head, 'latin1'), body]).toString('latin1');
      response._header = this.#whole;
      response.end();
      return;
    }
    if (canReuseHead && this.#head) response._header = this.#head;
    else response.writeHead(status, headers);
    if (canReuseHead && typeof response._header === 'string') this.#head = response._header;
    response.end(body);
  }
}
