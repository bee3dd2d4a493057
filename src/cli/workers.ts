import cluster from 'node:cluster';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { relayBetweenWorkers } from '../app/worker-channel.ts';

/** How a worker gets its settings, which for the demo only the primary process knows. */
export const WORKER_SETTINGS_ENV = 'WP_NODE_WORKER_SETTINGS';
/** A key that they all share, so that each can open the cookies that another has sealed. */
export const WORKER_COOKIE_KEY_ENV = 'WP_NODE_WORKER_SEAL';
const RESPAWN_MILLISECONDS = 1000;

/** Runs `count` copies of this command on one port, and replaces any that dies. */
export async function superviseWorkers(
  count: number,
  settings: object,
): Promise<{ port: number; stop(): Promise<void> }> {
  let stopping = false;
  const inherited = {
    [WORKER_SETTINGS_ENV]: JSON.stringify(settings),
    [WORKER_COOKIE_KEY_ENV]: randomBytes(32).toString('hex'),
  };
  const fork = () => cluster.fork(inherited);
  const start = () =>
    new Promise<number>((resolve) => {
      const worker = fork();
      // It has said why.
      const giveUp = (code: number) => process.exit(code || 1);
      worker.once('exit', giveUp).once('listening', ({ port }) => {
        worker.off('exit', giveUp);
        resolve(port);
      });
    });

  relayBetweenWorkers();
  // One goes first, so that a mistake in the set-up is reported once.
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
