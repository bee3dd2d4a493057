import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { messageOf } from '../support/index.ts';
import { cacheClear } from './cache-clear.ts';
import { cacheWarm } from './cache-warm.ts';
import { check } from './check.ts';
import { dev } from './dev.ts';
import { doctor } from './doctor.ts';
import { explain } from './explain.ts';
import { importSage } from './import-sage.ts';
import { init } from './init.ts';
import { keyGenerate } from './key-generate.ts';
import { makeCommands } from './make.ts';
import { plugin } from './plugin.ts';
import { serve } from './serve.ts';
import { addThemeCommands } from './theme-commands.ts';
import { types } from './types.ts';

const { version, description } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));

const program = new Command('wp-node').description(description).version(version);
for (const command of [
  init,
  importSage,
  dev,
  serve,
  check,
  doctor,
  explain,
  ...makeCommands,
  cacheClear,
  cacheWarm,
  keyGenerate,
  plugin,
  types,
])
  program.addCommand(command);

try {
  const [firstArgument = '--help'] = process.argv.slice(2);
  const isBuiltIn = ['-V', '--version', ...program.commands.map((command) => command.name())].includes(firstArgument);
  const wantsHelp = ['help', '-h', '--help'].includes(firstArgument);
  // Show the help even if the theme is broken.
  const close = isBuiltIn
    ? undefined
    : await addThemeCommands(program, !wantsHelp).catch((error) => (wantsHelp ? undefined : Promise.reject(error)));
  await program.parseAsync();
  await close?.();
} catch (error) {
  console.error(`wp-node: ${messageOf(error)}`);
  if (process.env.WP_NODE_LOG_LEVEL === 'debug') console.error(error);
  process.exit(1);
}
