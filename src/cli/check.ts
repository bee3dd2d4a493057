import { relative } from 'node:path';
import { Command } from 'commander';
import { loadTheme } from '../app/load-theme.ts';
import { SetupError } from '../app/settings.ts';
import { ThemeRuntime } from '../app/theme-runtime.ts';
import { matchesViewPattern } from '../composers/index.ts';
import { findBladeSyntax } from '../dev/blade-syntax.ts';
import { findMissingAssets } from '../dev/missing-assets.ts';
import { readText } from '../support/index.ts';
import { checkCalls } from './check-calls.ts';
import { findThemeWarnings } from './check-warnings.ts';
import { loadSettings } from './environment.ts';
import { THEME_OPTION } from './options.ts';

export const check = new Command('check')
  .description('compile every view and load every script, as a step of a deploy')
  .option(...THEME_OPTION)
  .action(async (flags) => {
    const settings = loadSettings(flags);
    const theme = new ThemeRuntime(await loadTheme(settings.theme as string | undefined));
    const problems: string[] = [];
    await theme.start((error) => problems.push(error.message));
    const { views, composers } = theme.registry;
    const errors = views.check();
    const findings = views
      .all()
      .filter(({ file }) => !errors.some((error) => error.file === file && error.code === 'VIEW_UNREADABLE'))
      .flatMap(({ file }) => {
        const source = readText(file);
        const blade = findBladeSyntax(source, (name) => views.exists(`components.${name}`));
        return [...(blade ? [blade] : []), ...findMissingAssets(source, theme.assets)].map((found) => ({
          file,
          ...found,
        }));
      });
    const calls = await checkCalls(theme, settings);
    problems.push(
      ...calls.problems,
      ...[...errors, ...findings].map(({ file = '', line, reason }) => `${relative('.', file)}:${line}: ${reason}`),
      ...findUnboundComposers(theme),
    );

    for (const note of [...findThemeWarnings(theme), ...calls.warnings]) console.error(note);
    for (const problem of problems) console.log(problem);
    if (problems.length > 0)
      throw new SetupError(`The theme has ${problems.length} ${problems.length === 1 ? 'problem' : 'problems'}.`);
    console.log(`${views.all().length} views and ${composers.all.length} composers are in order.`);
  });

/** Problems for composers whose views do not exist. A base class of another composer counts as used. */
function findUnboundComposers({ registry: { views, composers, creators } }: ThemeRuntime): string[] {
  const names = views.all().map(({ name }) => name);
  const bindings = [...composers.all, ...creators.all];
  const matchesAnyView = (pattern: string) =>
    views.exists(pattern) || names.some((name) => matchesViewPattern(pattern, name));
  return bindings.flatMap(({ name, composer, patterns, file }) => {
    const isUsedElsewhere = bindings.some(
      (other) => other.file !== file && (other.composer === composer || other.composer.prototype instanceof composer),
    );
    if (patterns.some(matchesAnyView) || isUsedElsewhere) return [];
    const lines = file ? readText(file).split('\n') : [];
    const line = [/static\s+(\w+\s+)*views\b/, /\bclass\b/]
      .map((pattern) => lines.findIndex((text) => pattern.test(text)) + 1)
      .find(Boolean);
    return `${file ? `${relative('.', file)}:${line ?? 1}: ` : ''}${name} is bound to no view: there is no ${patterns.join(' or ')}`;
  });
}
