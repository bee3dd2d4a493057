import { accessSync, constants, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { parse } from 'dotenv';
import { SETTING_NAMES, SetupError } from '../app/settings.ts';
import { readText } from '../support/index.ts';
import { expandVariables } from './expand-variables.ts';

const VARIABLE_NAMES = Object.values(SETTING_NAMES).map(([variable]) => variable);
/** Matches a line that tries to set one of wp-node's settings, in the syntax of any shell. */
const SETTING_LINE = new RegExp(
  `^\\s*(export\\s+|set\\s+"?|\\$env:)?(${VARIABLE_NAMES.join('|')})\\b\\s*([=:]?)(.*)`,
  'i',
);

export function findEnvFile(folder = process.cwd()): string | undefined {
  const file = join(folder, '.env');
  if (statSync(file, { throwIfNoEntry: false })?.isFile()) return file;
  return dirname(folder) === folder ? undefined : findEnvFile(dirname(folder));
}

/** Parses and validates a .env file. dotenv alone silently skips malformed lines and keeps mismatched quotes. */
export function readEnvFile(file: string): Record<string, string> {
  try {
    accessSync(file, constants.R_OK);
  } catch (cause) {
    throw new SetupError(`${file} cannot be read by this user. Change its owner, or remove it.`, { cause });
  }
  // Files joined with `cat` can have a byte-order mark in the middle, and pasted text can have zero-width spaces.
  const text = readText(file).replace(/[\uFEFF\u200B]/g, '');
  const variables = parse(text);
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    const [, , name, sign, value = ''] = SETTING_LINE.exec(line) ?? [];
    // The pattern ignores case, but a lower-case name is the theme's own variable.
    if (!VARIABLE_NAMES.some((known) => known === name)) continue;
    const problem =
      sign && Object.keys(parse(line)).length > 0 ? findValueProblem(value.trim()) : `must be written as ${name}=value`;
    if (problem) throw new SetupError(`${file}:${index + 1}: ${name} ${problem}.`);
  }
  return expandVariables(variables, text, file);
}

/** Describes a syntax problem in a value. The message omits the value, which may be a secret. */
function findValueProblem(value: string): string | undefined {
  const quote = /^["'`]/.exec(value)?.[0];
  if (quote) return value.includes(quote, 1) ? undefined : 'has a quote that is not closed. Close it on the same line';
  if (/^[“”‘’„«]/.test(value)) return 'is in curly quotes. Use straight ones, or none';
  return /^[^#]*[^\s#]#/.test(value) ? 'has a # that would cut it short. Put the value in quotes' : undefined;
}

/** Each setting from its flag, or else the environment, or else the nearest .env. */
export function loadSettings(flags: object): Record<string, unknown> {
  const file = findEnvFile();
  if (file) {
    const saved = readEnvFile(file);
    if (saved.WP_NODE_THEME) saved.WP_NODE_THEME = resolve(dirname(file), saved.WP_NODE_THEME);
    if (saved.WP_NODE_THEMES) {
      saved.WP_NODE_THEMES = saved.WP_NODE_THEMES.replace(/(?<==)[^,]+/g, (path) =>
        resolve(dirname(file), path.trim()),
      );
    }
    // Export every variable, because the theme may read its own from the file.
    for (const [name, value] of Object.entries(saved)) process.env[name] ||= value;
  }
  const fromEnvironment = Object.entries(SETTING_NAMES).map(([key, [variable]]) => [
    key,
    // `docker --env-file` and `source` leave a Windows file's CR on each value.
    process.env[variable]?.trim() || undefined,
  ]);
  return { ...Object.fromEntries(fromEnvironment), ...flags };
}
