import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Server } from './servers.ts';

export interface PhpFpm {
  /** As nginx's `fastcgi_pass` takes it. */
  fastcgi: string;
  /** The folder of WordPress's index.php. */
  root: string;
}

const START_ATTEMPTS = 50;

/** WordPress's own pages behind nginx's FastCGI cache. It has one worker, as wp-node has one process. */
export async function startPageCache(wordpress: string, fpm: PhpFpm): Promise<Server> {
  const [folder, port] = [mkdtempSync(join(tmpdir(), 'wp-node-bench-')), await freePort()];
  writeFileSync(join(folder, 'nginx.conf'), configuration(new URL(wordpress), fpm, port));
  const nginx = spawn('nginx', ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'], { stdio: 'inherit' });
  await once(nginx, 'spawn').catch(() => {
    throw new Error('nginx is missing. Install it, or leave out --fastcgi.');
  });
  const exited = once(nginx, 'exit').then(() => rmSync(folder, { recursive: true, force: true }));
  process.once('exit', () => nginx.kill());

  const url = `http://127.0.0.1:${port}${new URL(wordpress).pathname.replace(/\/$/, '')}`;
  for (let attempt = 0; attempt < START_ATTEMPTS; attempt += 1) {
    const response = await fetch(`${url}/`, { redirect: 'manual' }).catch(() => sleep(100));
    if (response) return { url, memory: () => undefined, stop: () => (nginx.kill() ? exited : Promise.resolve()) };
  }
  throw new Error('nginx did not start. Its own message is above.');
}

function configuration({ host, pathname, protocol }: URL, { fastcgi, root }: PhpFpm, port: number): string {
  const parameters = {
    SCRIPT_FILENAME: join(root, 'index.php'),
    SCRIPT_NAME: join(pathname, 'index.php'),
    REQUEST_METHOD: '$request_method',
    REQUEST_URI: '$request_uri',
    QUERY_STRING: '$query_string',
    SERVER_PROTOCOL: '$server_protocol',
    REMOTE_ADDR: '$remote_addr',
    HTTP_HOST: host,
    HTTPS: protocol === 'https:' ? 'on' : 'off',
  };
  const lines = Object.entries(parameters).map(([name, value]) => `fastcgi_param ${name} "${value}";`);
  const folders = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((name) => `${name}_temp_path ${name};`);
  return `daemon off; pid nginx.pid; ${userInfo().uid === 0 ? 'user root;' : ''}
    events {}
    http {
      access_log off; gzip on; keepalive_requests 1000000; ${folders.join(' ')}
      fastcgi_cache_path cache keys_zone=pages:1m;
      server {
        listen 127.0.0.1:${port};
        location / {
          fastcgi_pass ${fastcgi}; fastcgi_cache pages; fastcgi_cache_key $request_uri; fastcgi_cache_valid 200 1h;
          ${lines.join('\n')}
        }
      }
    }`;
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
