import cluster from 'node:cluster';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { relayBetweenWorkers } from '../app/worker-channel.ts';

/** Passes the settings to a worker. With the demo, only the primary process knows them. */
export const WORKER_SETTINGS_ENV = 'WP_NODE_WORKER_SETTINGS';
/** Passes a shared key to the workers, so that each can decrypt the others' cookies. */
export const WORKER_COOKIE_KEY_ENV = 'WP_NODE_WORKER_SEAL';
const RESPAWN_MILLISECONDS = 1000;

/** Runs `count` copies of this command on one port, and replaces any that dies. */
export async function superviseWorkers(
  count: number,
  settings: object,
): Promise<{ port: number; stop(): Promise<void> }> {
  let stopping = false;
  const env = {
    [WORKER_SETTINGS_ENV]: JSON.stringify(settings),
    [WORKER_COOKIE_KEY_ENV]: randomBytes(32).toString('hex'),
  };
  const fork = () => cluster.fork(env);
  const start = () =>
    new Promise<number>((resolve) => {
      const worker = fork();
      // The worker has already printed the error.
      const exitWithWorker = (code: number) => process.exit(code || 1);
      worker.once('exit', exitWithWorker).once('listening', ({ port }) => {
        worker.off('exit', exitWithWorker);
        resolve(port);
      });
    });

  relayBetweenWorkers();
  // Start one worker first, so that a setup error is reported only once.
  const port = await start();
  await Promise.all(Array.from({ length: count - 1 }, start));
  cluster.on('exit', async () => {
    await sleep(RESPAWN_MILLISECONDS);
    if (!stopping) fork();
  });

  const stop = async () => {
    stopping = true;
    const workers = Object.values(cluster.workers ?? {}).filter((worker) => worker !== undefined);
    await Promise.all(workers.map((worker) => worker.process.kill('SIGTERM') && once(worker, 'exit')));
  };
  return { port, stop };
}
