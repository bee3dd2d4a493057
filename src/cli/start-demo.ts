import { randomBytes } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { createJiti } from 'jiti';

interface Demo {
  url: string;
  admin: { url: string; username: string; password: string };
  php(code: string): Promise<unknown>;
  stop(): Promise<void>;
}

interface RunningDemo {
  /** The settings that point a server at it. */
  settings: { url: string; secret: string };
  /** What to tell the user. */
  login: string;
  /** Tells its plugin where the frontend is, once that is known. */
  connect(frontend: string): Promise<unknown>;
  stop(): Promise<void>;
}

const inPackage = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** Boots the embedded WordPress, with the plugin. It is loaded only now, since its packages are large and optional. */
export async function startDemo(givenSecret: string | undefined): Promise<RunningDemo> {
  const secret = givenSecret ?? randomBytes(24).toString('base64url');
  const module = await createJiti(import.meta.url).import<{ startDemo(options: object): Promise<Demo> }>(
    inPackage('demo/index.ts'),
  );
  const demo = await module.startDemo({
    plugins: { 'wp-node': inPackage('plugin') },
    constants: { WP_NODE_SECRET: secret },
  });
  const { url, username, password } = demo.admin;
  return {
    settings: { url: demo.url, secret },
    login: `${url} (username ${username}, password ${password})`,
    connect: (frontend) =>
      demo.php(
        `update_option('wp_node_settings', ['version' => 1, 'url' => '${encodeURI(frontend).replaceAll("'", '%27')}']);`,
      ),
    stop: () => demo.stop(),
  };
}
