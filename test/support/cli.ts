import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { SECRET } from './frontend.ts';
import { writeFolder } from './theme.ts';

const BIN = fileURLToPath(new URL('../../bin/wp-node.js', import.meta.url));

/** Runs the built command in an empty folder, with none of this shell's settings. */
function spawnCli(args, { env = {}, cwd = writeFolder(), script = BIN } = {}) {
  const child = spawn(process.execPath, [script, ...args], { cwd, env: { PATH: process.env.PATH, ...env } });
  const run = { child, stdout: '', stderr: '', exited: once(child, 'close').then(([code]) => code) };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].on('data', (chunk) => {
      run[stream] += chunk;
    });
  }
  onTestFinished(async () => {
    child.kill();
    await run.exited;
  });
  return run;
}

export async function runCli(args, options) {
  const run = spawnCli(args, options);
  return Object.assign(run, { code: await run.exited });
}

/** Starts a server on a free port, and resolves once it listens. */
export async function startCli(args, options) {
  const run = spawnCli([...args, '--port', '0'], options);
  const listening = new Promise((resolve) => {
    run.child.stdout.on('data', () => /Frontend: +(\S+)/.test(run.stdout) && resolve());
  });
  await Promise.race([listening, run.exited]);
  const url = /Frontend: +(\S+)/.exec(run.stdout)?.[1];
  if (!url) throw new Error(`The server did not start: ${run.stderr}`);
  return Object.assign(run, { url });
}

/** `wp-node serve` with the tests' secret, and a theme of these files. */
export function serveTheme(wordpress, files, flags = []) {
  const args = ['serve', '--url', wordpress.url, '--theme', writeFolder(files), '--ttl', '3600', ...flags];
  return startCli(args, { env: { WP_NODE_SECRET: SECRET, WP_NODE_REWARM: '0' } });
}

export async function cacheStatusOf(url) {
  return (await fetch(url, { method: 'HEAD' })).headers.get('cache-status');
}
