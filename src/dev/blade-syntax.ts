import { lineAt, stripCommentsAndRaw, type ViewLintProblem } from './view-lint.ts';

/** Matches only Blade syntax that cannot be confused with CSS, Alpine or an e-mail address. */
const BLADE = new RegExp(
  [
    /(?<![\w@])@(?:extends|section|yield|include\w*|push|stack|props|class|vite)(?=\(['"[$])/,
    /(?<![\w@])@(?:php|while)(?= ?\()/,
    /(?<![\w@])@(?:if|unless|foreach|forelse)(?= ?\([!\s]*(?:\$|\w+\())/,
    /(?<![\w@])@end(?:section|if|unless|foreach|forelse|while|php|push)\b/,
    /\{(?:\{|%-?\s*(?:if|elif|set|for\s+\w+\s+in))\s*(?:not\s+)?\$(?<variable>\w+)/,
    /\{!!(?=\s*[$\w].*!!\})/,
    /<x-(?<component>[\w.-]+)/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);

/** Finds the first Blade syntax in a view. Nunjucks reads it as text or an undefined name, so compiling misses it. */
export function findBladeSyntax(source: string, isComponent: (name: string) => boolean): ViewLintProblem | undefined {
  const code = stripCommentsAndRaw(source);
  // Any other <x-…> may be a custom element.
  const found = [...code.matchAll(BLADE)].find(({ groups }) => !groups?.component || isComponent(groups.component));
  if (!found) return undefined;
  const name = found.groups?.variable;
  const reason = name
    ? `"$${name}" is Blade. Write ${name}, without the dollar sign`
    : `"${found[0]}" is Blade. See docs/from-sage.md in wp-node for what to write instead`;
  return { line: lineAt(code, found.index), reason };
}
