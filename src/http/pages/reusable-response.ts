import type { ServerResponse } from 'node:http';
import type { PageResponse } from './page-response.ts';

/** Where Node keeps a response's head as text, between `writeHead` and sending it. */
type WithHead = ServerResponse & { _header?: unknown };

/**
 * A reply to send many times within a second. Node checks and joins every header of every response, which takes an
 * eighth of a cached page's time, so the text that it made for the first is handed back to it for the others.
 * That field is not documented, so a Node that lacks it gets each head made anew.
 */
export class ReusableResponse {
  readonly #reply: PageResponse;
  #head: string | undefined;

  constructor(response: PageResponse) {
    this.#reply = response;
  }

  sendTo(response: WithHead): void {
    const { status, headers, body } = this.#reply;
    // For any other, Node has more to decide as it writes the head, such as whether the connection is to close.
    const isUsual =
      status === 200 &&
      response._header === null &&
      response.shouldKeepAlive &&
      response.req.httpVersion === '1.1' &&
      !response.hasHeader('connection');

    if (isUsual && this.#head) response._header = this.#head;
    else response.writeHead(status, headers);
    if (isUsual && typeof response._header === 'string') this.#head = response._header;
    response.end(body);
  }
}
