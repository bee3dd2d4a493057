import type { Assets } from '../assets/index.ts';
import { lineAt, stripCommentsAndRaw, type ViewLintProblem } from './view-lint.ts';

const STRING = /'[^'\\]*'|"[^"\\]*"/g;
const NAME = `(?:${STRING.source})`;
/** Matches a printed call whose names are string literals. Other names are known only at run time. */
const CALL = new RegExp(
  String.raw`\{\{-?\s*(?:(asset|bundle)\(\s*(${NAME}|\[\s*${NAME}(?:\s*,\s*${NAME})*\s*\])\s*(?:,\s*(${NAME})\s*)?\)|svg\(\s*(${NAME})\s*[,)])`,
  'g',
);

/** Finds assets that a view uses but that do not exist, for example after a deploy that skipped the build. */
export function findMissingAssets(source: string, assets: Assets): ViewLintProblem[] {
  const code = stripCommentsAndRaw(source);
  return [...code.matchAll(CALL)].flatMap(({ 1: helper, 2: entries, 3: manifest, 4: icon, index }) => {
    const names = (entries ?? icon)?.match(STRING)?.map((name) => name.slice(1, -1)) ?? [];
    const [name = ''] = names;
    try {
      if (helper === 'bundle') assets.bundle(names, manifest?.slice(1, -1));
      else if (helper === 'asset') assets.asset(name, manifest?.slice(1, -1));
      else assets.svg(name);
      return [];
    } catch (error) {
      return { line: lineAt(code, index), reason: (error as Error).message };
    }
  });
}
