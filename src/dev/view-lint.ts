const COMMENT_OR_RAW = /\{#.*?#\}|\{%-?\s*(raw|verbatim)\s*-?%\}.*?\{%-?\s*end\1\s*-?%\}/gs;

export interface ViewLintProblem {
  line: number;
  reason: string;
}

/** Removes a view's comments and raw blocks, keeping the line numbers. */
export function stripCommentsAndRaw(source: string): string {
  return source.replace(COMMENT_OR_RAW, (text) => text.replace(/[^\n]/g, ''));
}

export function lineAt(code: string, index: number): number {
  return code.slice(0, index).split('\n').length;
}
