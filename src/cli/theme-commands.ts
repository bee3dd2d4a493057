import type { Command } from 'commander';
import { bootstrap } from '../app/app.ts';
import { loadTheme } from '../app/load-theme.ts';
import type { Settings } from '../app/settings.ts';
import { rethrow, ThemeRuntime } from '../app/theme-runtime.ts';
import { loadSettings } from './environment.ts';

/** Adds the theme's own commands, and gives the function that closes whatever they needed. */
export async function addThemeCommands(program: Command, needsSite: boolean): Promise<() => Promise<void>> {
  const given = loadSettings({});
  const app = needsSite && given.url ? await bootstrap(given as unknown as Settings) : undefined;
  const theme = app?.theme ?? new ThemeRuntime(await loadTheme(given.theme as string | undefined));
  if (!app) await theme.start(rethrow);
  for (const command of theme.commands.commands) program.addCommand(command);
  return async () => app?.close();
}
