import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll } from 'vitest';
import { writeFolder } from './theme.ts';

/** Where a program is, if it is installed. A user's machine may lack it; CI may not. */
export function findProgram(name) {
  const path = spawnSync('sh', ['-c', `PATH=$PATH:/usr/sbin command -v ${name}`], { encoding: 'utf8' }).stdout?.trim();
  if (!path && process.env.CI) throw new Error(`${name} is not installed, and CI may not skip its tests.`);
  if (!path) console.warn(`${name} is not installed, so the tests that need it are skipped.`);
  return path || undefined;
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

export async function untilListening(port) {
  for (let tries = 0; tries < 600; tries += 1) {
    const socket = connect(port, '127.0.0.1');
    const connected = await once(socket, 'connect').catch(() => false);
    socket.destroy();
    if (connected) return;
    await sleep(25);
  }
  throw new Error(`Nothing listens on port ${port}.`);
}

/** A Redis of the calling file's own, if one is installed. Tests can kill it, and start it again on the same port and files. */
export function useRedis() {
  const program = findProgram('redis-server');
  if (!program) return undefined;
  let flags: unknown[];
  const redis = {
    async start() {
      redis.process = spawn(program, flags, { stdio: 'ignore' });
      await untilListening(new URL(redis.url).port);
    },
    async kill() {
      if (redis.process?.kill('SIGKILL')) await once(redis.process, 'exit');
    },
  };
  beforeAll(async () => {
    const port = await freePort();
    flags = ['--port', port, '--bind', '127.0.0.1', '--dir', writeFolder(), '--save', ''];
    redis.url = `redis://127.0.0.1:${port}`;
    await redis.start();
  });
  afterAll(redis.kill);
  return redis;
}
