import { text } from 'node:stream/consumers';
import { Webhook } from 'standardwebhooks';
import { serveOnce } from '../support/wordpress.ts';

export const SECRET = `whsec_${Buffer.from('a key for the tests, and no more').toString('base64')}`;

export const accept = (response) => response.setHeader('content-type', 'application/json').end('{"purged":true}');

/** Stands in for the frontend. It lists the deliveries whose signature holds, and answers them with `answer`. */
export async function startReceiver() {
  const receiver = { webhook: new Webhook(SECRET), answer: accept, bodies: [], ids: [] };
  receiver.url = await serveOnce(async (request, response) => {
    if (request.url !== '/_wp-node/purge') return response.writeHead(404).end();
    try {
      receiver.bodies.push(receiver.webhook.verify(await text(request), request.headers));
    } catch {
      return response.writeHead(401).end();
    }
    receiver.ids.push(request.headers['webhook-id']);
    receiver.answer(response);
  });
  return receiver;
}

export type Receiver = Awaited<ReturnType<typeof startReceiver>>;

export const connect = (wordpress, url, secret = SECRET) =>
  wordpress.php(`WP_Node\\Settings::save(['url' => '${url}', 'secret' => '${secret}', 'redirect' => false]);`);

/** The names of the plugin's rows in the options table. */
export const storedOptions = (wordpress) =>
  wordpress.php(`global $wpdb;
    return $wpdb->get_col("SELECT option_name FROM $wpdb->options WHERE option_name LIKE '%wp_node%'");`);
