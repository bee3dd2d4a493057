const CLOSING: Record<string, string> = { '(': ')', '{': '}', '[': ']', '<': '>' };
/** JavaScript would read these as plain characters, and so match something else in silence. */
const PCRE_ONLY = /(?<!\\)\\[AZzhHKRQG]|\[:\w+:\]/;

/** A PHP pattern, with its delimiters and flags, as a global regular expression. */
export function toRegExp(pattern: string): RegExp {
  const [opening = ''] = pattern;
  const end = pattern.lastIndexOf(CLOSING[opening] ?? opening);
  const [source, flags] = [pattern.slice(1, end), pattern.slice(end + 1)];
  if (end < 1 || /[^imsu]/.test(flags) || PCRE_ONLY.test(source)) {
    throw new TypeError(
      `The pattern ${pattern} has syntax that only PHP knows. Write it as a JavaScript regular expression.`,
    );
  }
  // With `u`, JavaScript refuses a needless backslash, which PHP's patterns often have.
  return new RegExp(source, `g${/\\p\{/i.test(source) ? flags.replace(/u?$/, 'u') : flags.replace('u', '')}`);
}
