import type { RestClient } from '../../rest/index.ts';
import { type SiteDiagnosis, testWebhookDelivery } from '../../sources/index.ts';
import { isWpNodeServer, sendPurge } from '../server-client.ts';
import { type CheckResult, okOrWarning, skipped } from './check-result.ts';

/** Checks that the running server accepts a purge. No page has the test's cache tag, so nothing is purged. */
export async function checkServer(server: string, secret: string | undefined): Promise<CheckResult> {
  if (!secret) return skipped('server', 'Without WP_NODE_SECRET it takes no purges.');
  const isWpNode = await isWpNodeServer(server).catch(() => undefined);
  if (isWpNode === undefined)
    return skipped('server', `None answers at ${server}. Start it, or name it with --server or --port.`);
  // Send the secret only to a server that has identified itself as wp-node.
  if (!isWpNode) {
    return okOrWarning(
      'server',
      `What answers at ${server} is not wp-node. Name the server with --server or --port.`,
      '',
    );
  }
  const { ok, status } = await sendPurge(server, secret, { tags: ['wp-node-test'] });
  const fix = status === 401 ? 'Restart it with this WP_NODE_SECRET.' : 'Read its log.';
  return okOrWarning(
    'server',
    ok ? undefined : `${server} refused a purge (${status}). ${fix}`,
    `${server} takes purges.`,
  );
}

/** Asks WordPress to send a test webhook to the frontend, and reports the result. */
export async function checkWebhook(
  client: RestClient,
  { plugin }: SiteDiagnosis,
  frontend: string,
): Promise<CheckResult> {
  if (!plugin) return skipped('webhook', 'Without the plugin, changes show once WP_NODE_TTL has passed.');
  return okOrWarning(
    'webhook',
    await findDeliveryProblem(client, plugin.frontend, frontend),
    `WordPress sent one to ${plugin.frontend}, and it was accepted.`,
  );
}

async function findDeliveryProblem(client: RestClient, target: string, frontend: string): Promise<string | undefined> {
  if (!target) return "The plugin sends none. Enter the frontend's address under Settings → wp-node.";
  const { delivered, explanation } = await testWebhookDelivery(client);
  if (delivered) return undefined;
  const mismatchNote = frontend && frontend !== target ? ` WP_NODE_URL here is ${frontend}.` : '';
  return `WordPress sent one to ${target}. ${explanation}${mismatchNote} Until then, changes may take a day to show.`;
}
