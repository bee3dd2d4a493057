import type { Client } from '../../rest/index.ts';
import { type Checkup, testDelivery } from '../../sources/index.ts';
import { isFrontend, sendPurge } from '../server-client.ts';
import { type Finding, judge, skip } from './finding.ts';

/** Whether the running server takes a purge from here. The tag is on no page, so nothing is dropped. */
export async function examineServer(server: string, secret: string | undefined): Promise<Finding> {
  if (!secret) return skip('server', 'Without WP_NODE_SECRET it takes no purges.');
  const isOurs = await isFrontend(server).catch(() => undefined);
  if (isOurs === undefined)
    return skip('server', `None answers at ${server}. Start it, or name it with --server or --port.`);
  // The secret goes only to what has shown itself to be wp-node.
  if (!isOurs) {
    return judge('server', `What answers at ${server} is not wp-node. Name the server with --server or --port.`, '');
  }
  const { ok, status: code } = await sendPurge(server, secret, { tags: ['wp-node-test'] });
  const cure = code === 401 ? 'Restart it with this WP_NODE_SECRET.' : 'Read its log.';
  return judge('server', ok ? undefined : `${server} refused a purge (${code}). ${cure}`, `${server} takes purges.`);
}

/** The round trip: from here to WordPress, from there to the frontend, and the answer back. */
export async function examineWebhook(client: Client, { plugin }: Checkup, frontend: string): Promise<Finding> {
  if (!plugin) return skip('webhook', 'Without the plugin, changes show once WP_NODE_TTL has passed.');
  return judge(
    'webhook',
    await faultOf(client, plugin.frontend, frontend),
    `WordPress sent one to ${plugin.frontend}, and it was accepted.`,
  );
}

async function faultOf(client: Client, target: string, frontend: string): Promise<string | undefined> {
  if (!target) return "The plugin sends none. Enter the frontend's address under Settings → wp-node.";
  const { delivered, explanation } = await testDelivery(client);
  if (delivered) return undefined;
  const differs = frontend && frontend !== target ? ` WP_NODE_URL here is ${frontend}.` : '';
  return `WordPress sent one to ${target}. ${explanation}${differs} Until then, changes may take a day to show.`;
}
