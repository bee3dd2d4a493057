import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { startDemo } from '../../demo/index.ts';

/** One real WordPress for the calling file. Its members are there once the tests run. */
export function useWordPress(options) {
  const wordpress = {};
  beforeAll(async () => {
    Object.assign(wordpress, await startDemo(options));
  });
  afterAll(() => wordpress.stop?.());
  return wordpress;
}

/** A server on loopback for the length of the running test. */
export async function serveOnce(listener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${server.address().port}`;
}

/**
 * Stands in front of WordPress, as a host's proxy does, and lists what passes.
 * `intercept(request, response, pass)` may answer in its place, or call `pass` when it likes.
 */
export async function proxyTo(wordpressUrl, intercept = (_request, _response, pass) => pass()) {
  const { host, port } = new URL(wordpressUrl);
  const proxy = { requests: [], intercept };
  proxy.url = await serveOnce((request, response) => {
    const { method, url: path, headers } = request;
    const seen = { method, url: decodeURIComponent(path), headers, started: performance.now() };
    proxy.requests.push(seen);
    response.on('close', () => {
      seen.ended = performance.now();
    });
    proxy.intercept(request, response, () => {
      const outgoing = forward({ host: '127.0.0.1', port, method, path, headers: { ...headers, host } }, (answer) => {
        answer.pipe(response.writeHead(answer.statusCode, answer.headers));
      });
      request.pipe(outgoing.on('error', () => response.destroy()));
    });
  });
  return proxy;
}
