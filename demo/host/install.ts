import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { locateBuild } from '../packages.ts';
import type { Settings, Site } from '../protocol.ts';
import type { Php } from './php.ts';

const demoFolder = (name: string) => fileURLToPath(new URL(`../${name}`, import.meta.url));

/** Takes PHP from an empty disk to a WordPress with its content and plugins. */
export async function install(php: Php, { url, admin }: Site, { plugins, constants }: Settings): Promise<void> {
  const build = locateBuild();
  php.write('/tmp/core.zip', readFileSync(build.core));
  php.write('/tmp/sqlite.zip', readFileSync(build.sqlite));
  php.write('/demo/constants.json', JSON.stringify({ SECRET_KEY: randomBytes(32).toString('hex'), ...constants }));
  php.copyIn(demoFolder('scripts'), '/demo/scripts');
  php.copyIn(demoFolder('content'), '/demo/content');

  await php.script('unpack', { url });
  php.copyIn(demoFolder('wordpress'), php.root);
  // The block editor reads some of these from disk.
  php.copyIn(join(build.assets, 'wp-includes/css'), `${php.root}/wp-includes/css`);
  await php.script('install', { url, admin });
  await php.script('seed', { url });

  // After the content, so that no plugin reacts to it being written.
  for (const { slug, folder } of plugins) {
    php.copyIn(folder, `${php.root}/wp-content/plugins/${slug}`);
    await php.script('activate', { url, slug });
  }
}
