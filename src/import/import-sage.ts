import { type ConvertedAssets, convertAssets } from './convert-assets.ts';
import { writeReport } from './report.ts';
import { SageTheme } from './sage-theme.ts';
import { convertScripts, findClassProps, findViewClasses } from './scripts/convert-scripts.ts';
import { writeThemeDefinition } from './theme-definition.ts';
import { convertViews } from './views/convert-views.ts';

/** Converts a Sage theme in memory. Nothing in its folder is run or changed. */
export function importSage(
  folder: string,
): Pick<ConvertedAssets, 'files' | 'scripts' | 'devDependencies'> & { report: string } {
  const theme = new SageTheme(folder);
  const { files, settings, notes, ...build } = convertAssets(theme);
  const classes = findViewClasses(theme);
  const views = convertViews(theme, findClassProps(theme, classes));
  const hasView = (pattern: string) => pattern.includes('*') || theme.views.has(pattern);
  const [bound, unbound] = [
    classes.filter((one) => one.views.some(hasView)),
    classes.filter((one) => !one.views.some(hasView)),
  ];
  const converted = new Map([
    ...views,
    ...convertScripts(theme, bound),
    ['theme.ts', writeThemeDefinition(theme, settings)],
  ]);

  const otherPhp = theme.phpFiles.filter((file) => !classes.some((one) => one.file === file));
  const skipped = unbound.map(({ file }) => `${file.path} was left out, because the theme has none of its views.`);
  return {
    ...build,
    scripts: { test: 'vitest run --passWithNoTests', ...build.scripts },
    files: new Map([...files, ...converted]),
    report: writeReport(converted, otherPhp, [...skipped, ...notes]),
  };
}
