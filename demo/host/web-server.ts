import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { inferMimeType } from '@php-wasm/universal';
import { DOCUMENT_ROOT, type Php } from './php.ts';
import { route } from './route.ts';

const HOST = '127.0.0.1';

/** The web server in front of PHP. */
export class WebServer {
  readonly #php: Php;
  /** Any free one at first, and the same one after that. */
  #port = 0;

  // An idle timer that fires late, after PHP has held the event loop, would reset a connection just put to use.
  readonly #server = createServer({ keepAliveTimeout: 0 }, (request, response) => {
    this.#respond(request, response).catch((error) => {
      response.writeHead(502, { 'content-type': 'text/plain' }).end(String(error));
    });
  });

  constructor(php: Php) {
    this.#php = php;
  }

  get origin(): string {
    return `http://${HOST}:${this.#port}`;
  }

  async listen(): Promise<void> {
    if (this.#server.listening) return;
    await once(this.#server.listen(this.#port, HOST), 'listening').catch((cause: NodeJS.ErrnoException) => {
      if (cause.code !== 'EADDRINUSE') throw cause;
      throw new Error(`Port ${this.#port} was taken while the demo WordPress was offline. Free it.`, { cause });
    });
    this.#port = (this.#server.address() as AddressInfo).port;
  }

  async close(): Promise<void> {
    const closed = new Promise((resolve) => this.#server.close(resolve));
    this.#server.closeAllConnections();
    await closed;
  }

  async #respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const [path = '/', query = ''] = (request.url ?? '/').split(/(?=\?)(.*)/);
    const target = route(this.#php, path);

    switch (target.kind) {
      case 'outside':
        response.writeHead(404, { 'content-type': 'text/plain' }).end('Not Found');
        return;
      case 'folder':
        response.writeHead(301, { location: `${this.origin}${path}/${query}` }).end();
        return;
      case 'static':
        response.setHeader('content-type', inferMimeType(target.file)).end(target.contents);
        return;
      case 'script':
        return this.#runScript(request, response, target);
    }
  }

  async #runScript(
    request: IncomingMessage,
    response: ServerResponse,
    { file, pathInfo = '' }: { file: string; pathInfo?: string },
  ): Promise<void> {
    const scriptName = file.slice(DOCUMENT_ROOT.length);
    const body = await buffer(request);
    const result = await this.#php.request({
      scriptPath: file,
      relativeUri: request.url,
      method: request.method,
      headers: Object.fromEntries(Object.entries(request.headers).map(([name, value]) => [name, String(value)])),
      body: body.length > 0 ? body : undefined,
      $_SERVER: {
        DOCUMENT_ROOT,
        SCRIPT_FILENAME: file,
        SCRIPT_NAME: scriptName,
        PHP_SELF: scriptName + pathInfo,
        ...(pathInfo && { PATH_INFO: pathInfo }),
        REMOTE_ADDR: HOST,
        SERVER_NAME: HOST,
        SERVER_PORT: String(this.#port),
        SERVER_PROTOCOL: `HTTP/${request.httpVersion}`,
      },
    });

    response.statusCode = result.httpStatusCode;
    for (const [name, values] of Object.entries(result.headers)) {
      // Node writes headers as Latin-1; PHP's are UTF-8.
      for (const value of values) response.appendHeader(name, Buffer.from(value).toString('latin1'));
    }
    response.end(result.bytes);
  }
}
