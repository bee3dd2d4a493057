import type { ServerResponse } from 'node:http';
import type { PageResponse } from './page-response.ts';

/** Node stores the serialized status line and headers in `_header`, and notes in `_headerSent` that it has sent them. */
type WithHead = ServerResponse & { _header?: unknown; _headerSent?: unknown };

/** From here on it pays to copy the head and the body into one buffer, which Node sends with less work. */
const USES_BEFORE_JOINING = 100;

/**
 * A response to send many times within a second. Validating and serializing headers takes Node an eighth of the
 * time for a cached page, so the first response's `_header` is reused for the others.
 * Those fields are undocumented. If Node lacks them, the headers are serialized each time.
 */
export class PreserializedResponse {
  readonly #page: PageResponse;
  #head: string | undefined;
  #whole: Buffer | undefined;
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
      response._headerSent === false &&
      response.shouldKeepAlive &&
      response.req.httpVersion === '1.1' &&
      !response.hasHeader('connection');

    // A pipelined response has no socket until the earlier ones have been sent.
    const { socket } = response;
    if (canReuseHead && this.#head && body && socket?.writable && ++this.#uses > USES_BEFORE_JOINING) {
      this.#whole ??= Buffer.concat([Buffer.from(this.#head, 'latin1'), body]);
      response._header = this.#head;
      response._headerSent = true;
      socket.write(this.#whole);
      response.end();
      return;
    }
    if (canReuseHead && this.#head) response._header = this.#head;
    else response.writeHead(status, headers);
    if (canReuseHead && typeof response._header === 'string') this.#head = response._header;
    response.end(body);
  }
}
