import { join, relative } from 'node:path';
import { listFiles } from '../app/list-files.ts';
import type { ThemeRuntime } from '../app/theme-runtime.ts';
import { findPortComments } from '../import/port-comments.ts';
import { readText } from '../support/index.ts';

/** What a developer should know about a theme that works all the same. */
export function findThemeWarnings(theme: ThemeRuntime): string[] {
  const { folders } = theme.files;
  const files = [folders.views, folders.composers, folders.providers].flatMap((folder) =>
    listFiles(folder).map((file) => relative('.', join(folder, file))),
  );
  const withComposeMethod = theme.registry.composers.all.filter(
    ({ composer }) => composer.prototype.compose?.length > 0,
  );
  return [
    ...files.filter((file) => file.endsWith('.php')).map((file) => `${file} is not used: wp-node runs no PHP.`),
    ...files.filter((file) => /\.(?:njk|ts)$/.test(file)).flatMap(portNotes),
    ...theme.translations.unreachableFiles.map(
      (name) => `${relative('.', join(folders.lang, name))} is not used: its name must end in a locale, such as fr_FR.`,
    ),
    ...withComposeMethod.map(
      ({ name }) => `${name}: compose(view) is never called. Rename it to with(), and return the view's data.`,
    ),
  ];
}

/** An unreadable file is reported by another check. */
function portNotes(file: string): string[] {
  try {
    return findPortComments(readText(file)).map(({ line, reason }) => `${file}:${line}: still to port: ${reason}`);
  } catch {
    return [];
  }
}
