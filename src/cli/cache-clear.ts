import { Command } from 'commander';
import { SetupError } from '../app/settings.ts';
import { findServer, sendPurge, withServerUrlOptions } from './server-client.ts';

export const cacheClear = withServerUrlOptions(new Command('cache:clear'))
  .description("purge a running server's cache: all of it, or by tag or path")
  .option('--tag <tags...>', 'such as sidebar, post:12 or composer:Sections/Sidebar')
  .option('--path <paths...>', 'such as /about/')
  .action(async (flags: { tag?: string[]; path?: string[]; server?: string }) => {
    const { url, secret } = findServer(flags);
    if (!secret) throw new SetupError("Set WP_NODE_SECRET to the server's secret. `wp-node key:generate` makes one.");
    const targets = [...(flags.tag ?? []), ...(flags.path ?? [])];
    const response = await sendPurge(
      url,
      secret,
      targets.length > 0 ? { tags: flags.tag, paths: flags.path } : { all: true },
    );
    if (response.status === 401) {
      throw new SetupError(`${url} refused the secret. Give this command and the server the same WP_NODE_SECRET.`);
    }
    const result = (await response.json().catch(() => ({}))) as { purged?: boolean; error?: string };
    if (!result.purged)
      throw new SetupError(result.error ?? `${url} answered ${response.status}. Check that it is wp-node.`);
    console.log(`Cleared ${targets.join(', ') || 'the whole cache'} on ${url}.`);
  });
