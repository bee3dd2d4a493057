// The limit: node:http sending the bytes that it was given on standard input, with the fewest headers.
import { executionAsyncResource } from 'node:async_hooks';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';

// As src/cli/heap.ts does, or an idle moment could slow this server and flatter the other.
process.nextTick(() => {
  globalThis.keptAlive = executionAsyncResource();
});

const body = await buffer(process.stdin);
const headers = { 'content-type': 'text/html; charset=utf-8', 'content-length': body.length };
const server = createServer((_, response) => response.writeHead(200, headers).end(body));
server.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}`));
