import type { Command } from 'commander';
import { SetupError } from '../app/settings.ts';

export const THEME_OPTION = [
  '--theme <folder>',
  'the theme (WP_NODE_THEME); ./theme, or else the starter theme',
] as const;

/** The flags of every command that reads a site. */
export function withSiteOptions(command: Command): Command {
  return command
    .option('--url <url>', 'the WordPress site (WP_URL)')
    .option(...THEME_OPTION)
    .option('--public-url <url>', "the frontend's address (WP_NODE_URL); without it, links are root-relative");
}

/** The flags of every command that listens. */
export function withServerOptions(command: Command): Command {
  return withSiteOptions(command)
    .option('--host <host>', 'the address to listen on (HOST); 127.0.0.1')
    .option('--port <port>', 'the port to listen on (PORT); 3000')
    .option(
      '--ttl <seconds>',
      'how long WordPress data counts as fresh (WP_NODE_TTL); 60, or a day with the plugin; 5 under dev',
    )
    .option('--network', 'serve every site of the network that --url names (WP_NODE_NETWORK)')
    .option('--demo', 'serve an embedded WordPress with demo content');
}

export function requireUrl(settings: Record<string, unknown>): void {
  if (!settings.url)
    throw new SetupError('No WordPress site is named. Pass --url https://example.com, set WP_URL, or try --demo.');
}
