import type { Command } from 'commander';
import { bootstrap } from '../app/app.ts';
import { loadTheme } from '../app/load-theme.ts';
import type { Settings } from '../app/settings.ts';
import { rethrow, ThemeRuntime } from '../app/theme-runtime.ts';
import { loadSettings } from './environment.ts';

/** Adds the theme's commands, and returns a function that closes their connections. */
export async function addThemeCommands(program: Command, needsSite: boolean): Promise<() => Promise<void>> {
  const settings = loadSettings({});
  const app = needsSite && settings.url ? await bootstrap(settings as unknown as Settings) : undefined;
  const theme = app?.theme ?? new ThemeRuntime(await loadTheme(settings.theme as string | undefined));
  if (!app) await theme.start(rethrow);
  for (const command of theme.commands.commands) program.addCommand(command);
  return async () => app?.close();
}
