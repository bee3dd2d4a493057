import { getRequestListener } from '@hono/node-server';
import { Command } from 'commander';
import { createApp } from '../app/app.ts';
import { listenSchema, parseSettings, type Settings, SetupError } from '../app/settings.ts';
import { startDemo } from './demo.ts';
import { gatherSettings } from './environment.ts';
import { drain, listen, localUrl, portOf } from './listen.ts';

export const serve = new Command('serve')
  .description('serve a WordPress site through a theme')
  .option('--url <url>', 'the WordPress site (WP_URL)')
  .option('--theme <folder>', 'the theme (WP_NODE_THEME); ./theme, or else the starter theme')
  .option('--host <host>', 'the address to listen on (HOST); 127.0.0.1')
  .option('--port <port>', 'the port to listen on (PORT); 3000')
  .option('--public-url <url>', "the frontend's address (WP_NODE_URL); without it, links are root-relative")
  .option('--ttl <seconds>', 'how long WordPress data counts as fresh (WP_NODE_TTL); 60')
  .option('--no-page-cache', 'render each request; data and composers stay cached')
  .option('--demo', 'serve an embedded WordPress with demo content')
  .action(async (flags: { demo?: boolean; ttl?: string }) => {
    const given = gatherSettings(flags);
    const { host, port } = parseSettings(listenSchema, given);
    if (!given.url && !flags.demo) {
      throw new SetupError('No WordPress site is named. Pass --url https://example.com, set WP_URL, or try --demo.');
    }
    if (flags.demo) console.log('Starting the embedded WordPress…');
    const demo = flags.demo ? await startDemo() : undefined;
    const settings = { ...given, ...demo?.settings, ...(flags.ttl ? { ttl: flags.ttl } : {}) } as unknown as Settings;
    const app = await createApp(settings);
    const server = await listen(getRequestListener(app.fetch), host, port);

    console.log(`Frontend:  ${localUrl(host, portOf(server))}`);
    if (demo) console.log(`wp-admin:  ${demo.login}`);

    // A promise that a theme forgot must not end the site.
    process.on('unhandledRejection', (error) => console.error(error));
    for (const signal of ['SIGTERM', 'SIGINT']) {
      process.once(signal, async () => {
        await drain(server);
        await Promise.all([app.close(), demo?.stop()]);
        process.exit(0);
      });
    }
  });
