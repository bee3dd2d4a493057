import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { unzipSync, zipSync } from 'fflate';
import { SetupError } from '../app/settings.ts';

const PLUGIN_SOURCE = fileURLToPath(new URL('../../plugin', import.meta.url));
const ZIP_FOLDER = 'wp-node/';
/** Release 0.1.0 loads these from `includes/` while it is being replaced. */
const STUBS_FOLDER = /^stubs-for-updating-from-0\.1\.0(?=\/class-)/;

export const plugin = new Command('plugin')
  .description('write the companion plugin as a zip that WordPress can install')
  .argument('[file]', 'where to write it', 'wp-node.zip')
  .action((name: string) => {
    const file = resolve(name);
    if (!existsSync(dirname(file))) throw new SetupError(`There is no folder ${dirname(file)}. Make it first.`);
    if (existsSync(file) && !isPluginZip(file)) {
      throw new SetupError(`${file} exists, and is not a zip of this plugin. Name another file.`);
    }
    writeFileSync(file, zipSync(pluginFiles()));
    console.log(`Wrote ${file}. In wp-admin, upload it under Plugins → Add Plugin.`);
  });

function pluginFiles(): Record<string, Uint8Array> {
  const paths = readdirSync(PLUGIN_SOURCE, { recursive: true, encoding: 'utf8' }).sort();
  return Object.fromEntries(
    paths
      .filter((path) => statSync(join(PLUGIN_SOURCE, path)).isFile())
      .map((path) => [
        ZIP_FOLDER + path.replaceAll(sep, '/').replace(STUBS_FOLDER, 'includes'),
        readFileSync(join(PLUGIN_SOURCE, path)),
      ]),
  );
}

function isPluginZip(file: string): boolean {
  if (!statSync(file).isFile()) return false;
  const names: string[] = [];
  try {
    // The filter collects the names without extracting any file.
    unzipSync(readFileSync(file), {
      filter({ name }) {
        names.push(name);
        return false;
      },
    });
  } catch {
    return false;
  }
  return names.includes(`${ZIP_FOLDER}wp-node.php`) && names.every((name) => name.startsWith(ZIP_FOLDER));
}
