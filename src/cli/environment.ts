import { statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { parse } from 'dotenv';
import { SETTING_NAMES } from '../app/settings.ts';
import { readText } from '../view/index.ts';

export function findEnvFile(folder = process.cwd()): string | undefined {
  const file = join(folder, '.env');
  if (statSync(file, { throwIfNoEntry: false })?.isFile()) return file;
  return dirname(folder) === folder ? undefined : findEnvFile(dirname(folder));
}

/** Each setting from its flag, or else the environment, or else the nearest .env. */
export function gatherSettings(flags: object): Record<string, unknown> {
  const file = findEnvFile();
  if (file) {
    const saved = parse(readText(file));
    if (saved.WP_NODE_THEME) saved.WP_NODE_THEME = resolve(dirname(file), saved.WP_NODE_THEME);
    // A theme may have variables of its own there.
    for (const [name, value] of Object.entries(saved)) process.env[name] ||= value;
  }
  const fromEnvironment = Object.entries(SETTING_NAMES).map(([key, [variable]]) => [
    key,
    process.env[variable] || undefined,
  ]);
  return { ...Object.fromEntries(fromEnvironment), ...flags };
}
