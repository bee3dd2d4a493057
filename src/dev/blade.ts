import { lineAt, type SourceProblem, stripCommentsAndRaw } from './view-source.ts';

/** Only forms that CSS, Alpine and e-mail addresses do not share. */
const BLADE = new RegExp(
  [
    /(?<![\w@])@(?:extends|section|yield|include\w*|push|stack|props|class|vite)(?=\(['"[$])/,
    /(?<![\w@])@(?:php|while)(?= ?\()/,
    /(?<![\w@])@(?:if|unless|foreach|forelse)(?= ?\([!\s]*(?:\$|\w+\())/,
    /(?<![\w@])@end(?:section|if|unless|foreach|forelse|while|php|push)\b/,
    /\{\{\s*\$\w+/,
    /\{!!(?=\s*[$\w].*!!\})/,
    /<x-(?<component>[\w.-]+)/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);

/** The first piece of Blade in a view. Nunjucks takes it for text or an undefined name, so it compiles all the same. */
export function findBlade(source: string, isComponent: (name: string) => boolean): SourceProblem | undefined {
  const code = stripCommentsAndRaw(source);
  // Any other <x-…> may be a custom element.
  const found = [...code.matchAll(BLADE)].find(({ groups }) => !groups?.component || isComponent(groups.component));
  if (!found) return undefined;
  return {
    line: lineAt(code, found.index),
    reason: `"${found[0]}" is Blade. See docs/from-sage.md in wp-node for what to write instead`,
  };
}
