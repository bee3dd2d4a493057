import { resolve } from 'node:path';
import { HostProcess } from './host-process.ts';
import { assertPackagesInstalled } from './packages.ts';

interface DemoOptions {
  /** Installs WordPress below `/folder`. */
  folder?: string;
  /** Plugins to copy in and activate: slug to folder on this machine. */
  plugins?: Record<string, string>;
  /** Defined in wp-config.php, in preference to the demo's own. */
  constants?: Record<string, string | number | boolean>;
}

export interface Demo {
  /** WordPress's home, with no trailing slash. */
  url: string;
  admin: { url: string; username: string; password: string };
  /** The process that WordPress runs in. */
  pid: number;
  /**
   * Runs PHP statements (no opening tag) in a function, as the administrator, with WordPress and wp-admin's
   * includes loaded. Resolves to what they return, by way of JSON, once the shutdown hooks have run.
   */
  php<T = unknown>(code: string): Promise<T>;
  /** Writes a file below the WordPress root, making folders as needed. */
  writeFile(path: string, contents: string | Uint8Array): Promise<void>;
  /** Refuses new connections and destroys open ones. `php` and `writeFile` still work. */
  offline(): Promise<void>;
  /** Listens again, on the same port and with the same data. */
  online(): Promise<void>;
  stop(): Promise<void>;
}

/** Boots a real WordPress with demo content on 127.0.0.1. It lives in memory, so each boot starts afresh. */
export async function startDemo(options: DemoOptions = {}): Promise<Demo> {
  assertPackagesInstalled();
  const host = new HostProcess();

  try {
    const site = await host.call('boot', {
      base: resolveBase(options.folder),
      plugins: Object.entries(options.plugins ?? {}).map(([slug, folder]) => ({ slug, folder: resolve(folder) })),
      constants: options.constants ?? {},
    });

    return {
      ...site,
      php: async <T>(code: string) => (await host.call('php', code)) as T,
      writeFile: (path, contents) => host.call('writeFile', path, contents),
      offline: () => host.call('offline'),
      online: () => host.call('online'),
      stop: () => host.stop(),
    };
  } catch (error) {
    await host.stop();
    throw error;
  }
}

function resolveBase(folder = ''): string {
  const segments = folder.split('/').filter(Boolean);
  if (!segments.every((segment) => /^\w[\w.-]*$/.test(segment))) {
    throw new Error(`The demo cannot be installed in "${folder}": use letters, digits and dashes, as in "blog".`);
  }
  return segments.map((segment) => `/${segment}`).join('');
}
