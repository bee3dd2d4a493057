const PORT_COMMENT = /(?:\{#-?|\/\/)\s*port: *(.*?)(?: *-?#\})?$/gm;

export interface PortComment {
  line: number;
  reason: string;
}

/** Code that could not be converted, kept in a view. */
export function viewPortComment(reason: string, code: string): string {
  return `{# port: ${`${reason}: ${code}`.replaceAll('#}', '# }')} #}`;
}

/** The same in a script, as lines. */
export function scriptPortComment(reason: string, code: string): string[] {
  const lines = code.split(/\r\n|[\n\r\u2028\u2029]/);
  const indent = /^\s*/.exec(lines.at(-1) ?? '')?.[0] ?? '';
  return [
    `// port: ${reason}`,
    ...lines.map((line) => `// ${line.startsWith(indent) ? line.slice(indent.length) : line}`.trimEnd()),
  ];
}

export function findPortComments(source: string): PortComment[] {
  return source
    .split('\n')
    .flatMap((text, at) =>
      [...text.matchAll(PORT_COMMENT)].map(([, reason = '']) => ({ line: at + 1, reason: reason.slice(0, 160) })),
    );
}
