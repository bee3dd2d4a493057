import { once } from 'node:events';
import { createServer } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { openFrontend, SECRET } from './frontend.ts';
import { useWordPress } from './wordpress.ts';

/** The plugin would give up on a busy machine's frontend within a second, and its retry would purge some later test. */
const LONG_WEBHOOK_TIMEOUT = `<?php
  add_filter('http_request_args', fn ($args) => ['timeout' => 60] + $args);
  add_action('requests-curl.before_send', fn ($handle) => curl_setopt($handle, CURLOPT_TIMEOUT_MS, 60000));`;

/** WordPress with the real plugin, whose webhooks reach whichever frontend a test has opened. */
export function useConnectedWordPress() {
  const wordpress = useWordPress({ plugins: { 'wp-node': 'plugin' }, constants: { WP_NODE_SECRET: SECRET } });
  let current: Awaited<ReturnType<typeof openFrontend>> | undefined;
  const server = createServer(
    getRequestListener((request) => current?.app.fetch(request) ?? Response.json({ purged: true })),
  );

  beforeAll(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    await wordpress.writeFile('wp-content/mu-plugins/patience.php', LONG_WEBHOOK_TIMEOUT);
    wordpress.frontendUrl = `http://127.0.0.1:${server.address().port}`;
    await wordpress.php(`update_option('wp_node_settings', ['version' => 1, 'url' => '${wordpress.frontendUrl}']);`);
  });
  afterAll(() => server.close().closeAllConnections());

  wordpress.frontend = async (theme, settings = {}) => {
    const site = await openFrontend(settings.url ?? wordpress.url, theme, settings);
    current = site;
    onTestFinished(() => {
      current = undefined;
      return site.close();
    });
    return site;
  };
  return wordpress;
}
