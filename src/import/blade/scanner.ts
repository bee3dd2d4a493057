/** A piece of a Blade view. `source` is the piece as it was written. */
export type Token = { source: string } & (
  | { kind: 'text' | 'comment' | 'php'; content: string }
  | { kind: 'echo'; content: string; isRaw: boolean }
  | { kind: 'directive'; name: string; args: string | undefined }
  | { kind: 'open'; name: string; attributes: Attribute[]; isSelfClosing: boolean }
  | { kind: 'close'; name: string }
);

/** Of a component's tag. `{{ $attributes }}` has no name, and `@class(…)` has the name `@class(`. */
export interface Attribute {
  name: string;
  value: string | undefined;
}

const START = /@?\{\{|@?\{!!|<\?(?:php\b|=)|<\/?x[-:]|(?<!\w)@@?\w/g;
const ATTRIBUTE =
  /\s*(?:(\/?>)|\{\{(.*?)\}\}|@(class|style)(?=\()|([\w:.@%$-]+)(?:=(?:"((?:\{\{.*?\}\}|[^"])*)"|'([^']*)'|([^\s>]+?)(?=\s|\/?>)))?)/sy;

/** Splits a view. Blade leaves an unknown `@word` as text, and so does this. */
export function scan(source: string, isDirective: (name: string) => boolean): Token[] {
  const tokens: Token[] = [];
  const addText = (content: string) => {
    const last = tokens.at(-1);
    if (last?.kind === 'text') last.content += content;
    else if (content) tokens.push({ kind: 'text', content, source: content });
  };
  const start = new RegExp(START);
  let position = 0;
  for (let match = start.exec(source); match; match = start.exec(source)) {
    const token = readToken(source, match.index, isDirective);
    if (!token) continue;
    addText(source.slice(position, match.index));
    if (token.kind === 'text') addText(token.content);
    else tokens.push(token);
    position = match.index + token.source.length;
    start.lastIndex = position;
  }
  addText(source.slice(position));
  return tokens;
}

function readToken(source: string, at: number, isDirective: (name: string) => boolean): Token | undefined {
  const between = (opening: string, closing: string, mayBeOpen = false) => {
    const found = source.startsWith(opening, at) ? source.indexOf(closing, at + opening.length) : Number.NaN;
    if (!(found >= 0 || (found < 0 && mayBeOpen))) return undefined;
    const end = found < 0 ? source.length : found;
    return { content: source.slice(at + opening.length, end), source: source.slice(at, end + closing.length) };
  };
  const escaped = between('@{{', '}}') ?? between('@{!!', '!!}');
  if (escaped) return { kind: 'text', source: escaped.source, content: escaped.source.slice(1) };
  const comment = between('{{--', '--}}');
  if (comment) return { kind: 'comment', ...comment };
  const raw = between('{!!', '!!}') ?? between('<?=', '?>');
  const echo = raw ?? between('{{{', '}}}') ?? between('{{', '}}');
  if (echo) return { kind: 'echo', isRaw: raw !== undefined, ...echo };
  const verbatim = between('@verbatim', '@endverbatim');
  if (verbatim) return { kind: 'text', ...verbatim };
  const isBlock = /^@php(?!\w|[ \t]*\()/.test(source.slice(at, at + 40));
  const php = between('<?php', '?>', true) ?? (isBlock ? between('@php', '@endphp') : undefined);
  if (php) return { kind: 'php', ...php };
  return source[at] === '<' ? readTag(source, at) : readDirective(source, at, isDirective);
}

function readDirective(source: string, at: number, isDirective: (name: string) => boolean): Token | undefined {
  const [written, isEscaped, name = '', space] = matchAt(/@(@)?(\w+)([ \t]*\()?/y, source, at) ?? [];
  if (isEscaped) return { kind: 'text', source: `@@${name}`, content: `@${name}` };
  if (!written || !isDirective(name)) return undefined;
  const end = space ? closingParenthesis(source, at + written.length) : -1;
  if (end < 0) return { kind: 'directive', name, args: undefined, source: `@${name}` };
  return { kind: 'directive', name, args: source.slice(at + written.length, end), source: source.slice(at, end + 1) };
}

function readTag(source: string, at: number): Token | undefined {
  const closing = matchAt(/<\/x[-:]([\w:.-]+)\s*>/y, source, at);
  if (closing) return { kind: 'close', name: closing[1] ?? '', source: closing[0] };
  const [opening, name = ''] = matchAt(/<x[-:]([\w:.-]+)/y, source, at) ?? [];
  const attributes: Attribute[] = [];
  for (let position = at + (opening?.length ?? 0); opening; ) {
    const [whole, end, bag, directive, key = '', ...values] = matchAt(ATTRIBUTE, source, position) ?? [];
    if (whole === undefined) break;
    position += whole.length;
    if (end) return { kind: 'open', name, attributes, isSelfClosing: end === '/>', source: source.slice(at, position) };
    if (directive) {
      const last = closingParenthesis(source, position + 1);
      if (last < 0) break;
      attributes.push({ name: `@${directive}(`, value: source.slice(position + 1, last) });
      position = last + 1;
    } else attributes.push({ name: key, value: bag ?? values.find((value) => value !== undefined) });
  }
  return undefined;
}

function matchAt(pattern: RegExp, source: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(source);
}

/** The index of the `)` that closes the parenthesis before `from`, or -1. */
function closingParenthesis(source: string, from: number): number {
  const part = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\/\*.*?\*\/|\/\/[^\n]*|[()]/gs;
  part.lastIndex = from;
  let depth = 1;
  for (let match = part.exec(source); match; match = part.exec(source)) {
    depth += Number(match[0] === '(') - Number(match[0] === ')');
    if (depth === 0) return match.index;
  }
  return -1;
}
