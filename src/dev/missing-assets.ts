import type { Assets } from '../assets/index.ts';
import { lineAt, type SourceProblem, stripCommentsAndRaw } from './view-source.ts';

const STRING = /'[^'\\]*'|"[^"\\]*"/g;
const ONE = `(?:${STRING.source})`;
/** A printed call whose names are all written out. Any other is known only when the view runs. */
const CALL = new RegExp(
  String.raw`\{\{-?\s*(?:(asset|bundle)\(\s*(${ONE}|\[\s*${ONE}(?:\s*,\s*${ONE})*\s*\])\s*(?:,\s*(${ONE})\s*)?\)|svg\(\s*(${ONE})\s*[,)])`,
  'g',
);

/** Assets that a view names and the theme lacks, as after a deploy that skipped the build. */
export function findMissingAssets(source: string, assets: Assets): SourceProblem[] {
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
