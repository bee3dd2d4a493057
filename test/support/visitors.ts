import { once } from 'node:events';
import { createServer } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import { onTestFinished } from 'vitest';

/** Sends a form as a browser at `address` would. */
export async function submit(site, path, fields, { address = '198.51.100.1', ...headers } = {}) {
  const request = new Request(`http://frontend.test${path}`, {
    method: 'POST',
    headers,
    body: new URLSearchParams(fields),
  });
  const response = await site.app.fetch(request, { address });
  return { status: response.status, headers: response.headers, text: await response.text() };
}

/** Gives an app a port, for a browser. */
export async function listening(site) {
  const server = createServer(getRequestListener(site.app.fetch)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** A new published post, by its id and path. */
export async function publish(wordpress, fields) {
  const encoded = Buffer.from(JSON.stringify({ post_status: 'publish', ...fields })).toString('base64');
  return wordpress.php(`$id = wp_insert_post(wp_slash(json_decode(base64_decode('${encoded}'), true)));
    return ['id' => $id, 'path' => wp_make_link_relative(get_permalink($id))];`);
}
