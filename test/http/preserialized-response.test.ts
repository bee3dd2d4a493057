import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { expect, it, onTestFinished } from 'vitest';
import { PreserializedResponse } from '../../src/http/pages/preserialized-response.ts';

it('sends every byte alike however often it is used, and still closes a connection when asked', async () => {
  const body = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  const page = new PreserializedResponse({ status: 200, headers: { 'content-length': '256' }, body });
  const server = createServer((_, response) => page.sendTo(response)).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');

  // Enough requests, one after another, for the head and the body to be joined. The rest are pipelined.
  for (let use = 0; use < 150; use += 1) {
    expect(new Uint8Array(await (await fetch(`http://127.0.0.1:${server.address().port}/`)).arrayBuffer())).toEqual(
      body,
    );
  }
  const socket = connect(server.address().port, '127.0.0.1');
  const request = (connection) => `GET / HTTP/1.1\r\nhost: a\r\nconnection: ${connection}\r\n\r\n`;
  socket.write(request('keep-alive').repeat(300) + request('close'));
  const responses = (await buffer(socket)).toString('latin1').split('HTTP/1.1 200 OK').slice(1);
  expect(responses).toHaveLength(301);
  expect(responses.pop()).toContain('Connection: close');
  expect(new Set(responses).size).toBe(1);
  expect(responses[0].endsWith(`\r\n\r\n${Buffer.from(body).toString('latin1')}`)).toBe(true);
});

it('sends a body that is larger than the socket takes at once, also when requests are pipelined', async () => {
  const body = Buffer.alloc(2 ** 23, 'ab');
  const page = new PreserializedResponse({ status: 200, headers: { 'content-length': String(body.length) }, body });
  const server = createServer((_, response) => page.sendTo(response)).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const { port } = server.address();
  for (let use = 0; use < 102; use += 1) await (await fetch(`http://127.0.0.1:${port}/`)).arrayBuffer();

  const socket = connect(port, '127.0.0.1');
  socket.write(
    ['keep-alive', 'keep-alive', 'close']
      .map((kind) => `GET / HTTP/1.1\r\nhost: a\r\nconnection: ${kind}\r\n\r\n`)
      .join(''),
  );
  const responses = (await buffer(socket)).toString().split('HTTP/1.1 200 OK').slice(1);
  expect(responses.map((response) => response.endsWith(`\r\n\r\n${body}`))).toEqual([true, true, true]);
});
