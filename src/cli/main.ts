import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { cacheClear } from './cache-clear.ts';
import { keyGenerate } from './key-generate.ts';
import { plugin } from './plugin.ts';
import { serve } from './serve.ts';

const { version, description } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));

const program = new Command('wp-node').description(description).version(version);
for (const command of [serve, cacheClear, keyGenerate, plugin]) program.addCommand(command);

try {
  await program.parseAsync();
} catch (error) {
  console.error(`wp-node: ${error instanceof Error ? error.message : error}`);
  if (process.env.WP_NODE_LOG_LEVEL === 'debug') console.error(error);
  process.exit(1);
}
