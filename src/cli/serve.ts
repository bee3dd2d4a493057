import cluster from 'node:cluster';
import { getRequestListener } from '@hono/node-server';
import { Command } from 'commander';
import { assemble } from '../app/app.ts';
import { listenSchema, parseSettings, type Settings, SetupError } from '../app/settings.ts';
import { Siblings } from '../app/workers.ts';
import { startDemo } from './demo.ts';
import { gatherSettings } from './environment.ts';
import { drain, listen, localUrl, portOf } from './listen.ts';
import { superviseWorkers, WORKER_SETTINGS } from './workers.ts';

export const serve = new Command('serve')
  .description('serve a WordPress site through a theme')
  .option('--url <url>', 'the WordPress site (WP_URL)')
  .option('--theme <folder>', 'the theme (WP_NODE_THEME); ./theme, or else the starter theme')
  .option('--host <host>', 'the address to listen on (HOST); 127.0.0.1')
  .option('--port <port>', 'the port to listen on (PORT); 3000')
  .option('--public-url <url>', "the frontend's address (WP_NODE_URL); without it, links are root-relative")
  .option('--ttl <seconds>', 'how long WordPress data counts as fresh (WP_NODE_TTL); 60, or a day with the plugin')
  .option('--no-page-cache', 'render each request; data and composers stay cached')
  .option('--redis <url>', 'share the cache between instances (REDIS_URL)')
  .option('--workers <count>', 'how many processes serve requests (WP_NODE_WORKERS); 1')
  .option('--demo', 'serve an embedded WordPress with demo content')
  .action(async (flags: { demo?: boolean }) => {
    const inherited = cluster.isWorker && process.env[WORKER_SETTINGS];
    if (inherited) return stopOnSignal(await runServer(JSON.parse(inherited), new Siblings()));

    const given = gatherSettings(flags);
    const { host, workers, secret, publicUrl } = parseSettings(listenSchema, given);
    if (!given.url && !flags.demo) {
      throw new SetupError('No WordPress site is named. Pass --url https://example.com, set WP_URL, or try --demo.');
    }
    if (flags.demo) console.log('Starting the embedded WordPress…');
    const demo = flags.demo ? await startDemo(secret) : undefined;
    const settings = { ...given, ...demo?.settings };
    const server = await (workers > 1 ? superviseWorkers(workers, settings) : runServer(settings));

    stopOnSignal(server, demo);
    const frontend = localUrl(host, server.port);
    await demo?.connect(publicUrl ?? frontend);
    console.log(`Frontend:  ${frontend}${demo ? `\nwp-admin:  ${demo.login}` : ''}`);
  });

async function runServer(settings: object, siblings?: Siblings): Promise<{ port: number; stop(): Promise<void> }> {
  const { host, port } = parseSettings(listenSchema, settings);
  const app = await assemble(settings as Settings, siblings);
  const server = await listen(getRequestListener(app.fetch), host, port);
  // A promise that a theme forgot must not end the site.
  process.on('unhandledRejection', (error) => console.error(error));
  return { port: portOf(server), stop: () => drain(server).then(app.close) };
}

function stopOnSignal(...parts: ({ stop(): Promise<void> } | undefined)[]): void {
  let stopping = false;
  const stop = async () => {
    // A terminal sends its signal to the workers too, and then so does the primary.
    if (stopping) return;
    stopping = true;
    for (const part of parts) await part?.stop();
    process.exit(0);
  };
  process.on('SIGTERM', stop).on('SIGINT', stop);
}
