import { type PhpNode, parsePhp, sourceOf, unconvertibleReason } from '../php-ast.ts';
import { viewPortComment } from '../port-comments.ts';
import { BLADE_DIRECTIVES, tag, UNCONVERTIBLE_DIRECTIVES } from './directives.ts';
import { SAGE_DIRECTIVES } from './sage-directives.ts';
import { type Attribute, scan, type Token } from './scanner.ts';

/** A view as one PHP program, in which `__text(n)` prints `texts[n]`. Those are Nunjucks already. */
export interface BladeProgram {
  php: string;
  texts: string[];
}

/** These take a part of a statement, and not a list of expressions. */
const TAKES_CLAUSE = /^(?:foreach|forelse|for|php|use)$/;
/** White space after these is not printed, and PHP allows no statement there. */
const ENDS_IN_LABEL = /^(?:switch|case|default)$/;

const DIRECTIVES = new Map(Object.entries({ ...SAGE_DIRECTIVES, ...BLADE_DIRECTIVES }));

/**
 * Blade is PHP with another syntax, and the two can be mixed freely. So it is turned into PHP first.
 * @param ownDirectives The names that the theme registers, in lower case.
 */
export function bladeToPhp(source: string, ownDirectives: ReadonlyMap<string, boolean>): BladeProgram {
  const unconvertible = new Map([...Object.entries(UNCONVERTIBLE_DIRECTIVES), ...ownDirectives]);
  const closes = (name: string) => name.startsWith('end') && unconvertible.get(name.slice(3)) === true;
  const isKnown = (name: string) => DIRECTIVES.has(name) || unconvertible.has(name) || closes(name);
  const tokens = scan(source, (name) => isKnown(name.toLowerCase()));
  const texts: string[] = [];
  const print = (nunjucks: string) => `__text(${texts.push(nunjucks) - 1});`;

  const directiveToPhp = ({ name: written, args = '', source: code }: Token & { kind: 'directive' }) => {
    const name = written.toLowerCase();
    const directive = DIRECTIVES.get(name);
    if (directive) return directive(TAKES_CLAUSE.test(name) ? [args] : splitArguments(args));
    if (closes(name)) return 'endif;';
    const reason = `@${written} has no equivalent`;
    return unconvertible.get(name)
      ? `if (__unconvertible(${quote(reason)}, ${quote(code)})):`
      : print(viewPortComment(reason, code));
  };
  const toPhp = (token: Token, at: number): string => {
    if (token.kind === 'text') {
      const [before, after] = [tokens[at - 1], tokens[at + 1]];
      const isBetweenLabels = [before, after].every((one) => one?.kind === 'directive' && ENDS_IN_LABEL.test(one.name));
      return isBetweenLabels && token.content.trim() === '' ? '' : print(escapeText(token.content));
    }
    if (token.kind === 'comment')
      return print(`{#${token.content.replaceAll('#}', '# }').replace(/^-|-$/g, ' $& ')}#}`);
    if (token.kind === 'php') return `${token.content}\n;`;
    if (token.kind === 'echo') return `echo ${echoedCode(token)};`;
    if (token.kind === 'directive') return directiveToPhp(token);
    return componentToPhp(token as Token & { kind: 'open' | 'close' });
  };
  const statements = tokens.map((token, at) => {
    try {
      return toPhp(token, at);
    } catch (error) {
      if (token.kind !== 'echo') throw error;
      return print(viewPortComment(unconvertibleReason(error), token.source));
    }
  });
  return { php: `<?php ${statements.join('\n')}`, texts };
}

function echoedCode({ content, isRaw }: Token & { kind: 'echo' }): string {
  const code = content.trim().replace(/;$/, '');
  splitArguments(code);
  return isRaw ? code : `e(${code}\n)`.replace(/(?<!\/\/.*)\n\)$/, ')');
}

function splitArguments(code: string): string[] {
  const php = `<?php f(${code}\n);`;
  const [statement] = parsePhp(php).children;
  return (statement?.expression.arguments ?? []).map((argument, _, all) =>
    all.length === 1 ? code.trim().replace(/,$/, '') : balanced(argument, php),
  );
}

/** An argument's range leaves out the parentheses around its first or last operand, so add those that are missing. */
function balanced(argument: PhpNode, php: string): string {
  const code = sourceOf(argument, php);
  let [depth, lowest] = [0, 0];
  for (const [part] of code.matchAll(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[()]/gs)) {
    depth += Number(part === '(') - Number(part === ')');
    lowest = Math.min(lowest, depth);
  }
  return '('.repeat(-lowest) + code + ')'.repeat(depth - lowest);
}

function componentToPhp(token: Token & { kind: 'open' | 'close' }): string {
  const [, slot] = /^slot(?::(.+))?$/.exec(token.name) ?? [];
  const isSlot = slot !== undefined || token.name === 'slot';
  const end = tag(isSlot ? 'endslot' : 'endcomponent');
  if (token.kind === 'close') return end;
  const pairs = token.attributes.map(attributeToPhp);
  const list = pairs.map(([name, value]) => (name ? `${quote(name)} => ${value}` : value));
  const start = isSlot
    ? tag('slot', slot ? quote(slot) : pairs.find(([name]) => name === 'name')?.[1])
    : tag('component', quote(token.name), `[${list}]`);
  return start + (token.isSelfClosing ? end : '');
}

function attributeToPhp({ name, value }: Attribute): [name: string, code: string] {
  if (name === '') return ['', value ?? ''];
  if (name === '@class(') return ['class', `__classes(${value})`];
  if (name === '@style(') return ['style', `__unconvertible('@style has no equivalent', ${quote(value ?? '')})`];
  if (name.startsWith(':$')) return [name.slice(2), name.slice(1)];
  if (/^:(?!:)/.test(name)) return [name.slice(1), `(${value})`];
  if (value === undefined) return [name, 'true'];
  const parts = scan(value, () => false).map((part) =>
    part.kind === 'echo' ? `(${part.content})` : quote(part.kind === 'text' ? part.content : ''),
  );
  return [name.replace(/^::/, ':'), parts.join(' . ') || "''"];
}

function quote(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&')}'`;
}

/** Keeps Nunjucks from reading the view's text as tags. */
function escapeText(text: string): string {
  return text.replace(/\{[{%#]|#\}|\{$/g, (found) => `{{ "${found}" }}`);
}
