import type { RestClient } from '../../rest/index.ts';
import { type SiteDiagnosis, testWebhookDelivery } from '../../sources/index.ts';
import { isWpNodeServer, sendPurge } from '../server-client.ts';
import { type CheckResult, okOrWarning, skipped } from './check-result.ts';

/** Whether the running server takes a purge from here. The tag is on no page, so nothing is dropped. */
export async function checkServer(server: string, secret: string | undefined): Promise<CheckResult> {
  if (!secret) return skipped('server', 'Without WP_NODE_SECRET it takes no purges.');
  const isOurs = await isWpNodeServer(server).catch(() => undefined);
  if (isOurs === undefined)
    return skipped('server', `None answers at ${server}. Start it, or name it with --server or --port.`);
  // The secret goes only to what has shown itself to be wp-node.
  if (!isOurs) {
    return okOrWarning(
      'server',
      `What answers at ${server} is not wp-node. Name the server with --server or --port.`,
      '',
    );
  }
  const { ok, status: code } = await sendPurge(server, secret, { tags: ['wp-node-test'] });
  const cure = code === 401 ? 'Restart it with this WP_NODE_SECRET.' : 'Read its log.';
  return okOrWarning(
    'server',
    ok ? undefined : `${server} refused a purge (${code}). ${cure}`,
    `${server} takes purges.`,
  );
}

/** The round trip: from here to WordPress, from there to the frontend, and the answer back. */
export async function checkWebhook(
  client: RestClient,
  { plugin }: SiteDiagnosis,
  frontend: string,
): Promise<CheckResult> {
  if (!plugin) return skipped('webhook', 'Without the plugin, changes show once WP_NODE_TTL has passed.');
  return okOrWarning(
    'webhook',
    await faultOf(client, plugin.frontend, frontend),
    `WordPress sent one to ${plugin.frontend}, and it was accepted.`,
  );
}

async function faultOf(client: RestClient, target: string, frontend: string): Promise<string | undefined> {
  if (!target) return "The plugin sends none. Enter the frontend's address under Settings → wp-node.";
  const { delivered, explanation } = await testWebhookDelivery(client);
  if (delivered) return undefined;
  const differs = frontend && frontend !== target ? ` WP_NODE_URL here is ${frontend}.` : '';
  return `WordPress sent one to ${target}. ${explanation}${differs} Until then, changes may take a day to show.`;
}
