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

  const socket = connect(server.address().port, '127.0.0.1');
  const request = (connection) => `GET / HTTP/1.1\r\nhost: a\r\nconnection: ${connection}\r\n\r\n`;
  socket.write(request('keep-alive').repeat(300) + request('close'));
  const responses = (await buffer(socket)).toString('latin1').split('HTTP/1.1 200 OK').slice(1);
  expect(responses).toHaveLength(301);
  expect(responses.pop()).toContain('Connection: close');
  expect(new Set(responses).size).toBe(1);
  expect(responses[0].endsWith(`\r\n\r\n${Buffer.from(body).toString('latin1')}`)).toBe(true);
});
