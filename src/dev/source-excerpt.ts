import { fileURLToPath } from 'node:url';
import { folderContains } from '../app/list-files.ts';
import { readText } from '../support/index.ts';
import { escapeHtml } from '../view/index.ts';

interface Place {
  file: string;
  line: number;
}

const CONTEXT_LINES = 4;
const MAX_FRAMES = 3;
const OWN_CODE = fileURLToPath(new URL('..', import.meta.url));
const STACK_FRAME = /^\s+at (?:async )?(?:.* \()?((?:\/|[A-Z]:\\|file:).*?):(\d+):\d+\)?$/gm;
const TOKEN =
  /(?<comment>\/\/.*|\/\*.*?\*\/)|(?<string>'[^']*'|"[^"]*"|`[^`]*`)|(?<keyword>\b(?:async|await|class|const|else|export|extends|for|function|if|import|let|new|return|static|this|throw)\b)|\w+|./g;

/** The places in the theme's own scripts that an error came through, innermost first. */
export function findThemeFrames({ stack = '' }: Error): Place[] {
  return [...stack.matchAll(STACK_FRAME)]
    .map(([, file = '', line]) => ({ file: file.startsWith('file:') ? fileURLToPath(file) : file, line: Number(line) }))
    .filter(({ file }) => !file.includes('node_modules') && !folderContains(OWN_CODE, file))
    .slice(0, MAX_FRAMES);
}

/** A link that opens a place in the editor whose URL scheme WP_NODE_EDITOR names. */
export function editorLink({ file, line }: Place): string {
  const editor = process.env.WP_NODE_EDITOR || 'vscode';
  const path = encodeURI(file.replaceAll('\\', '/').replace(/^\/?/, '/'));
  const url = /storm|idea/.test(editor)
    ? `${editor}://open?file=${path}&line=${line}`
    : `${editor}://file${path}:${line}`;
  return `<a href="${escapeHtml(url)}">${escapeHtml(file)}:${line}</a>`;
}

export function sourceExcerpt({ file, line }: Place): string {
  const first = Math.max(0, line - 1 - CONTEXT_LINES);
  const format = /\.[cm]?[jt]s$/.test(file) ? highlight : escapeHtml;
  try {
    const lines = readText(file)
      .split('\n')
      .slice(first, line + CONTEXT_LINES);
    const numbered = lines.map((text, at) => `${String(first + at + 1).padStart(4)}  ${format(text)}\n`);
    return `<pre>${numbered.map((html, at) => (first + at + 1 === line ? `<mark>${html}</mark>` : html)).join('')}</pre>`;
  } catch {
    return ''; // The file is unreadable, which is the error being shown.
  }
}

function highlight(code: string): string {
  return code.replace(TOKEN, (token, ...rest) => {
    const [kind] = Object.entries(rest.at(-1)).find(([, text]) => text) ?? [];
    return kind ? `<span class="${kind}">${escapeHtml(token)}</span>` : escapeHtml(token);
  });
}
