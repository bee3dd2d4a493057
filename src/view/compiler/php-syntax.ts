/** PHP's operators, each with what to write in a view. Longer ones come first. */
const OPERATORS: [pattern: RegExp, written: string, cure: string][] = [
  [/\?\?/, '??', 'a or "b", or a | default("b")'],
  [/&&/, '&&', 'a and b'],
  [/\|\|/, '||', 'a or b'],
  [/=>/, '=>', 'a dictionary, as in { key: "value" }'],
  [/->/, '->', 'a dot, as in post.ID'],
  [/\?:/, '?:', 'a or b'],
  [/\?/, '? :', '"x" if a else "y"'],
  [/!(?!=)/, '!', 'not a'],
];

/** Names the PHP operator in a tag's code, if it has one. */
export function explainPhpSyntax(code: string): string | undefined {
  const outsideStrings = code.replace(/"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?/gs, '""');
  const [, written, cure] = OPERATORS.find(([pattern]) => pattern.test(outsideStrings)) ?? [];
  return written && `"${written}" is PHP, and means nothing in a view. Write ${cure}`;
}

/** The code of the tag that the lexer stopped in. */
export function tagAt(source: string, index: number): string {
  const start = Math.max(source.lastIndexOf('{{', index - 1), source.lastIndexOf('{%', index - 1), 0);
  return source
    .slice(start)
    .split(/\}\}|%\}/, 1)
    .join();
}
