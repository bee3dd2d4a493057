import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const require = createRequire(import.meta.url);

/** Too large to be dependencies of the published package, so whoever wants the demo installs them. */
const VERSIONS = {
  '@php-wasm/node': '3.1.54',
  '@php-wasm/universal': '3.1.54',
  '@wp-playground/wordpress-builds': '0.9.19',
};

export function assertPackagesInstalled(): void {
  try {
    for (const name of Object.keys(VERSIONS)) require.resolve(`${name}/package.json`);
  } catch (cause) {
    const specs = Object.entries(VERSIONS).map(([name, version]) => `${name}@${version}`);
    const command = `npm install --save-dev --save-exact ${specs.join(' ')}`;
    throw new Error(`The demo needs WordPress Playground's packages, about 850 MB. Install them with: ${command}`, {
      cause,
    });
  }
}

/** Where WordPress is on this machine. Its zip leaves out the files that only browsers read: those are the assets. */
export function locateBuild(): { core: string; sqlite: string; assets: string } {
  const folder = dirname(require.resolve('@wp-playground/wordpress-builds/package.json'));
  return {
    core: join(folder, 'src/wordpress/wp-6.5.zip'),
    sqlite: join(folder, 'src/sqlite-database-integration/sqlite-database-integration.zip'),
    assets: join(folder, 'public/wp-6.5'),
  };
}
