import { fileURLToPath } from 'node:url';
import { createJiti } from 'jiti';

interface Demo {
  url: string;
  admin: { url: string; username: string; password: string };
  php<T>(code: string): Promise<T>;
  stop(): Promise<void>;
}

export interface RunningDemo {
  /** The user's settings, pointed at the demo. */
  configure(given: Record<string, unknown>): object;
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
    configure: (given) => ({
      ...given,
      url: demo.url,
      username,
      appPassword,
      ttl: given.ttl ?? 1,
      grace: given.grace ?? 0,
    }),
    login: `${url} (username ${username}, password ${password})`,
    stop: () => demo.stop(),
  };
}
