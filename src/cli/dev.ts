import { getRequestListener } from '@hono/node-server';
import { Command } from 'commander';
import { listenSchema, parseSettings } from '../app/settings.ts';
import { drain, listen, portOf } from './listen.ts';
import { withServerOptions } from './options.ts';
import { runServer } from './run-server.ts';

export const dev = withServerOptions(
  new Command('dev').description('serve while you work: reloading, error pages and a panel'),
).action((flags) =>
  runServer(flags, async (settings) => {
    const { host, port } = parseSettings(listenSchema, settings);
    const { ReloadingApp } = await import('../dev/reloading-app.ts');
    const app = new ReloadingApp(settings);
    await app.start();
    const server = await listen(getRequestListener(app.fetch), host, port);
    return { port: portOf(server), stop: () => app.close().then(() => drain(server)) };
  }),
);
