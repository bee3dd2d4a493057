import { fileURLToPath } from 'node:url';
import { createJiti } from 'jiti';
import type { Settings } from '../app/settings.ts';

interface Demo {
  url: string;
  admin: { url: string; username: string; password: string };
  php<T>(code: string): Promise<T>;
  stop(): Promise<void>;
}

export interface RunningDemo {
  settings: Partial<Settings>;
  /** What to tell the user. */
  login: string;
  stop(): Promise<void>;
}

/** Boots the embedded WordPress. It is loaded only now, since its packages are large and optional. */
export async function startDemo(): Promise<RunningDemo> {
  const file = fileURLToPath(new URL('../../demo/index.ts', import.meta.url));
  const module = await createJiti(import.meta.url).import<{ startDemo(): Promise<Demo> }>(file);
  const demo = await module.startDemo();
  const { url, username, password } = demo.admin;
  const appPassword = await demo.php<string>(
    `return WP_Application_Passwords::create_new_application_password(1, ['name' => 'wp-node'])[0];`,
  );
  return {
    // Nothing tells the server of an edit, so it keeps data only for a moment.
    settings: { url: demo.url, username, appPassword, ttl: 1, grace: 0 },
    login: `${url} (username ${username}, password ${password})`,
    stop: () => demo.stop(),
  };
}
