import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createJiti } from 'jiti';
import { listFiles } from '../app/list-files.ts';
import { SetupError } from '../app/settings.ts';
import { messageOf } from '../support/index.ts';

interface Demo {
  url: string;
  admin: { url: string; username: string; password: string };
  php(code: string): Promise<unknown>;
  writeFile(path: string, contents: Uint8Array): Promise<void>;
  stop(): Promise<void>;
}

interface RunningDemo {
  /** The settings that connect a server to the demo. */
  settings: { url: string; secret: string };
  /** The wp-admin URL and credentials, to show to the user. */
  login: string;
  /** Gives the plugin the frontend's URL, which is known only after the server has started. */
  connect(frontend: string): Promise<unknown>;
  stop(): Promise<void>;
}

/** A project's PHP for WordPress, such as its post types. */
const PHP_FOLDER = 'mu-plugins';

const inPackage = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** Boots the embedded WordPress with the plugin. It is imported lazily, because its packages are large and optional. */
export async function startDemo(configuredSecret: string | undefined): Promise<RunningDemo> {
  const secret = configuredSecret ?? randomBytes(24).toString('base64url');
  const module = await createJiti(import.meta.url).import<{ startDemo(options: object): Promise<Demo> }>(
    inPackage('demo/index.ts'),
  );
  const demo = await module.startDemo({
    plugins: { 'wp-node': inPackage('plugin') },
    constants: { WP_NODE_SECRET: secret },
  });
  await addProjectPhp(demo);
  // A proxy cannot reach a port of this machine.
  const exempt = process.env.no_proxy ?? process.env.NO_PROXY;
  if (exempt !== '*') process.env.no_proxy = [exempt, new URL(demo.url).host].filter(Boolean).join(',');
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

async function addProjectPhp(demo: Demo): Promise<void> {
  if (!existsSync(PHP_FOLDER)) return;
  for (const name of listFiles(PHP_FOLDER)) {
    await demo.writeFile(`wp-content/mu-plugins/${name}`, readFileSync(join(PHP_FOLDER, name)));
  }
  await demo.php('flush_rewrite_rules(false);').catch(async (cause) => {
    await demo.stop();
    throw new SetupError(`WordPress does not start with the PHP in ${PHP_FOLDER}/. ${messageOf(cause)}`, { cause });
  });
}
