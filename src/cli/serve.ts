import cluster from 'node:cluster';
import { getRequestListener } from '@hono/node-server';
import { Command } from 'commander';
import { bootstrap } from '../app/app.ts';
import { listenSchema, parseSettings, type Settings } from '../app/settings.ts';
import { WorkerChannel } from '../app/worker-channel.ts';
import { batchByEventLoopTurn } from '../http/index.ts';
import { drain, listen, portOf } from './listen.ts';
import { withServerOptions } from './options.ts';
import { runServer, type Server, stopOnSignal } from './run-server.ts';
import { tuneHeap } from './tune-heap.ts';
import { superviseWorkers, WORKER_COOKIE_KEY_ENV, WORKER_SETTINGS_ENV } from './workers.ts';

export const serve = withServerOptions(new Command('serve').description('serve a WordPress site through a theme'))
  .option('--no-page-cache', 'render each request; data and composers stay cached')
  .option('--redis <url>', 'share the cache between instances (REDIS_URL)')
  .option('--workers <count>', 'how many processes serve requests (WP_NODE_WORKERS); 1')
  .action(async (flags) => {
    const workerSettings = cluster.isWorker && process.env[WORKER_SETTINGS_ENV];
    if (workerSettings) return stopOnSignal(await serveInProcess(JSON.parse(workerSettings), new WorkerChannel()));
    await runServer(flags, (settings) => {
      const { workers } = parseSettings(listenSchema, settings);
      return workers > 1 ? superviseWorkers(workers, settings) : serveInProcess(settings);
    });
  });

async function serveInProcess(settings: Settings, workerChannel?: WorkerChannel): Promise<Server> {
  const { host, port } = parseSettings(listenSchema, settings);
  tuneHeap();
  const app = await bootstrap(settings, {
    workerChannel,
    cookieKey: workerChannel && process.env[WORKER_COOKIE_KEY_ENV],
  });
  const route = getRequestListener(batchByEventLoopTurn(app.fetch));
  const server = await listen(
    (request, response) => app.fastPath(request, response) || route(request, response),
    host,
    port,
  );
  void app.purgeCdnAfterDeploy();
  return { port: portOf(server), stop: () => drain(server).then(app.close) };
}
