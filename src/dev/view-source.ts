const LITERAL = /\{#.*?#\}|\{%-?\s*(raw|verbatim)\s*-?%\}.*?\{%-?\s*end\1\s*-?%\}/gs;

export interface SourceProblem {
  line: number;
  reason: string;
}

/** A view without its comments and raw blocks. Every line keeps its number. */
export function stripCommentsAndRaw(source: string): string {
  return source.replace(LITERAL, (text) => text.replace(/[^\n]/g, ''));
}

export function lineAt(code: string, index: number): number {
  return code.slice(0, index).split('\n').length;
}
