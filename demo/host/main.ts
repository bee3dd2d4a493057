import { randomBytes } from 'node:crypto';
import { posix } from 'node:path';
import type { Call, Commands, Reply, Settings } from '../protocol.ts';
import { install } from './install.ts';
import { Php } from './php.ts';
import { WebServer } from './web-server.ts';

async function boot(settings: Settings): Promise<Commands> {
  const php = await Php.start(settings.base);
  const server = new WebServer(php);
  await server.listen();

  const url = server.origin + settings.base;
  const admin = { url: `${url}/wp-admin/`, username: 'admin', password: randomBytes(8).toString('hex') };
  const site = { url, admin, pid: process.pid };
  await install(php, site, settings);

  return {
    boot: async () => site,
    php: (code) => php.script('evaluate', { url, code }),
    writeFile: async (path, contents) => php.write(posix.join(php.root, posix.join('/', path)), contents),
    offline: () => server.close(),
    online: () => server.listen(),
  };
}

let booted: Promise<Commands> | undefined;

async function answer({ id, command, args }: Call): Promise<Reply> {
  try {
    // The first call is always `boot`.
    booted ??= boot(args[0] as Settings);
    return { id, value: await Reflect.apply((await booted)[command], undefined, args) };
  } catch (error) {
    return { id, error: error instanceof Error ? error.message : String(error) };
  }
}

process.on('message', async (call: Call) => process.send?.(await answer(call)));
