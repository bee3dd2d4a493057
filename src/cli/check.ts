import { relative } from 'node:path';
import { Command } from 'commander';
import { loadTheme } from '../app/load-theme.ts';
import { RunningTheme } from '../app/running-theme.ts';
import { SetupError } from '../app/settings.ts';
import { matches } from '../composers/index.ts';
import { readText } from '../view/index.ts';
import { gatherSettings } from './environment.ts';
import { THEME_OPTION } from './options.ts';

export const check = new Command('check')
  .description('compile every view and load every script, as a step of a deploy')
  .option(...THEME_OPTION)
  .action(async (flags) => {
    const theme = new RunningTheme(await loadTheme(gatherSettings(flags).theme as string | undefined));
    const problems: string[] = [];
    await theme.start((error) => problems.push(error.message));
    const { views, composers } = theme.registry;
    problems.push(
      ...views.check().map(({ file = '', line, reason }) => `${relative('.', file)}:${line}: ${reason}`),
      ...unbound(theme),
    );

    for (const problem of problems) console.log(problem);
    if (problems.length > 0)
      throw new SetupError(`The theme has ${problems.length} ${problems.length === 1 ? 'problem' : 'problems'}.`);
    console.log(`${views.all().length} views and ${composers.all.length} composers are in order.`);
  });

/** Composers whose views do not exist. A base class of others serves through them. */
function unbound({ registry: { views, composers, creators } }: RunningTheme): string[] {
  const names = views.all().map(({ name }) => name);
  const bindings = [...composers.all, ...creators.all];
  const isServed = (pattern: string) => views.exists(pattern) || names.some((name) => matches(pattern, name));
  return bindings.flatMap(({ name, composer, patterns, file }) => {
    const isUsedElsewhere = bindings.some(
      (other) => other.file !== file && (other.composer === composer || other.composer.prototype instanceof composer),
    );
    if (patterns.some(isServed) || isUsedElsewhere) return [];
    const lines = file ? readText(file).split('\n') : [];
    const line = [/static\s+(\w+\s+)*views\b/, /\bclass\b/]
      .map((pattern) => lines.findIndex((text) => pattern.test(text)) + 1)
      .find(Boolean);
    return `${file ? `${relative('.', file)}:${line ?? 1}: ` : ''}${name} is bound to no view: there is no ${patterns.join(' or ')}`;
  });
}
