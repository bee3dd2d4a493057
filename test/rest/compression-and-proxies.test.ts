import { createServer, request as forward } from 'node:http';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Transport } from '../../src/rest/transport.ts';
import { ABOUT, open, SOURCES, useUnusualHost, WITH_PLUGIN } from '../support/hosts.ts';

const { wordpress, log, install } = useUnusualHost();
const JSON_TEXT = JSON.stringify({ text: 'word '.repeat(1000) });

async function listen(handler) {
  const server = createServer(handler);
  await new Promise((done) => server.listen(0, '127.0.0.1', done));
  onTestFinished(() => void server.close().closeAllConnections());
  return Object.assign(server, { host: `127.0.0.1:${server.address().port}` });
}

function client() {
  const transport = new Transport({ timeout: 10_000, concurrency: 2 }, { headersFor: () => ({}), onThrottle() {} });
  onTestFinished(() => transport.close());
  return async (url) => (await transport.send({ url: new URL(url) })).body.toString();
}

describe('compressed responses', () => {
  const answering = async (encoding, body) =>
    `http://${(await listen((_, response) => response.writeHead(200, { 'content-encoding': encoding }).end(body))).host}/`;

  it.each([
    ['gzip', gzipSync],
    ['GZIP', gzipSync],
    ['deflate', deflateSync],
    ['br', brotliCompressSync],
    ['gzip, br', (text) => brotliCompressSync(gzipSync(text))],
    ['identity', (text) => text],
  ])('are read as %s', async (encoding, compress) => {
    expect(await client()(await answering(encoding, compress(JSON_TEXT)))).toBe(JSON_TEXT);
  });

  it('may not grow past the limit of a response', async () => {
    const url = await answering('gzip', gzipSync(Buffer.alloc(2 ** 26)));
    await expect(client()(url)).rejects.toThrow(/sent more than 32 MB/);
  });

  it('are asked for until one arrives damaged', async () => {
    const asked = [];
    const { host } = await listen(({ headers }, response) => {
      asked.push(headers['accept-encoding']);
      if (!headers['accept-encoding'].includes('gzip')) return response.end(JSON_TEXT);
      response.writeHead(200, { 'content-encoding': 'gzip' }).write('Notice: ');
      response.end(gzipSync(JSON_TEXT));
    });
    const get = client();
    expect([await get(`http://${host}/`), await get(`http://${host}/`)]).toEqual([JSON_TEXT, JSON_TEXT]);
    expect(asked).toEqual(['gzip, br', 'identity', 'identity']);
  });

  it('name the cause if they are always damaged', async () => {
    await expect(client()(await answering('br', 'plain text'))).rejects.toThrow(/damaged compressed response/);
  });

  const IN_PHP = [
    `ini_set('zlib.output_compression', 'On');`,
    `ob_start('ob_gzhandler');`,
    `add_action('init', fn () => ob_start('ob_gzhandler'));`,
  ];
  const ANSWER = `add_action('template_redirect', fn () => isset($_GET['own']) && exit('own answer'));`;

  it.each(IN_PHP)('work when PHP compresses with %s', async (code) => {
    await install(`${code} ${ANSWER}`);
    const rest = await fetch(`${wordpress.url}/?rest_route=/wp/v2/posts`, { headers: { 'accept-encoding': 'gzip' } });
    expect(rest.headers.get('content-encoding')).toBe('gzip');
    for (const [, settings] of SOURCES) expect(await (await open(wordpress.url, settings)).text('/about/')).toBe(ABOUT);
    expect(await (await open(wordpress.url, WITH_PLUGIN)).text('/about/?own=1')).toBe('own answer');
    expect(log).toEqual([]);
  });
});

describe('a proxy', () => {
  async function useProxy(name, format = (host) => `http://${host}`) {
    const seen = [];
    const proxy = await listen((request, response) => {
      seen.push([request.url, request.headers['proxy-authorization']]);
      const { method, headers } = request;
      request.pipe(
        forward(request.url, { method, headers }, (answer) =>
          answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
        ),
      );
    });
    proxy.on('connect', ({ url }, socket) => {
      seen.push([url]);
      socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
    });
    for (const other of ['http_proxy', 'https_proxy', 'no_proxy'])
      vi.stubEnv(other, undefined).stubEnv(other.toUpperCase(), undefined);
    vi.stubEnv(name, format(proxy.host));
    onTestFinished(() => void vi.unstubAllEnvs());
    const { host } = await listen((_, response) => response.end('direct'));
    return { seen, host };
  }

  it('gets the requests of a whole site', async () => {
    const { seen } = await useProxy('HTTP_PROXY');
    expect(await (await open(wordpress.url, WITH_PLUGIN)).text('/about/')).toBe(ABOUT);
    expect(seen.some(([url]) => url.startsWith(`${wordpress.url}/about/`))).toBe(true);
  });

  it('may have a login and no scheme', async () => {
    const { seen, host } = await useProxy('http_proxy', (proxy) => `me:word@${proxy}`);
    expect(await client()(`http://${host}/a`)).toBe('direct');
    expect(seen).toEqual([[`http://${host}/a`, `Basic ${btoa('me:word')}`]]);
  });

  it('is asked for a tunnel for https, and is named if it refuses', async () => {
    const { seen, host } = await useProxy('HTTPS_PROXY');
    expect(await client()(`http://${host}/`)).toBe('direct');
    expect(seen).toEqual([]);
    await expect(client()(`https://${host}/`)).rejects.toThrow(/Check the proxy too \(.*403.*NO_PROXY/);
    expect(seen[0]).toEqual([host]);
  });

  it('is not used for a host in NO_PROXY', async () => {
    const { seen, host } = await useProxy('HTTP_PROXY');
    vi.stubEnv('NO_PROXY', 'example.com, 127.0.0.1');
    expect([await client()(`http://${host}/`), seen]).toEqual(['direct', []]);
  });

  it('does not lift the limit of a response', async () => {
    await useProxy('HTTP_PROXY');
    const { host } = await listen((_, response) => response.end(Buffer.alloc(2 ** 25 + 1)));
    await expect(client()(`http://${host}/`)).rejects.toThrow(/sent more than 32 MB/);
  });

  it('must have a URL', async () => {
    await useProxy('HTTPS_PROXY', () => 'http://me:secret@');
    expect(client).toThrow("HTTPS_PROXY is not a proxy's URL. Write it as http://host:port.");
  });
});
