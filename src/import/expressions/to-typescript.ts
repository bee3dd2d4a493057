import { isTemplateTag } from '../../facade/index.ts';
import {
  calledMethod,
  isMemberLookup,
  isVariable,
  nameOf,
  type PhpNode,
  shortName,
  stringOf,
  Unconvertible,
} from '../php-ast.ts';
import { type SageTheme, staticFunctionName } from '../sage-theme.ts';
import { atom, type Code, formatListLiteral, infix, operand, PRECEDENCE } from './code.ts';
import { phpFunctionReturnType, templateTagReturnType } from './result-types.ts';
import { Translator } from './translator.ts';

const RESERVED =
  /^(?:arguments|await|break|case|catch|class|const|continue|default|delete|do|else|enum|eval|export|extends|finally|for|function|if|import|in|instanceof|interface|let|new|package|private|protected|public|return|static|super|switch|throw|try|typeof|var|void|while|with|yield|composer|php|functions)$/;
/** Tags that never wait. Any other may, so it is awaited. */
const NEVER_WAITS =
  /^(?:is_(?!active|sticky)\w+|__|_n?x|_n|esc_\w+|home_url|get_bloginfo|get_the_ID|get_search_query|get_query_var|number_format_i18n)$/;

/** Where the code being translated will live. */
export interface ScriptScope {
  /** The composer: `this` in a class, and a parameter in a function. */
  self: 'this' | 'composer';
  /** The PHP class, for `self::`. */
  className?: string;
  /** The TypeScript names of the class's methods and properties. */
  methods?: Map<string, string>;
  properties?: Map<string, string>;
  constants?: Map<string, PhpNode>;
  closure(node: PhpNode): string;
}

export const localName = (name: string) => (RESERVED.test(name) ? `${name}_` : name);

export class TypeScriptTranslator extends Translator {
  readonly nothing = 'null';
  readonly changesObjects = true;
  readonly #scope: ScriptScope;

  constructor(theme: SageTheme, scope: ScriptScope) {
    super(theme);
    this.#scope = scope;
  }

  text(value: string): Code {
    const json = JSON.stringify(value);
    return atom(value.includes("'") ? json : `'${json.slice(1, -1).replaceAll('\\"', '"')}'`, 'string');
  }

  variable(name: string): Code {
    if (name === 'this' || name === 'wp_query') throw new Unconvertible(`$${name} is not available here`);
    return atom(localName(name));
  }

  member(target: Code, key: string | Code): Code {
    // PHP does not say what a function gives, so TypeScript must be told not to mind.
    const object = /^[\w$#.?[\]']+$/.test(target.text) ? target.text : `(${operand(target, PRECEDENCE.unary)} as any)`;
    const code = atom(`${object}?.${typeof key === 'string' ? key : `[${key.text}]`}`);
    return key === 'post_content' ? awaited(code.text) : code;
  }

  library(name: string, ...args: Code[]): Code {
    const code = `php.${name}${argumentList(args)}`;
    return name === 'array_map' || name === 'array_filter' ? awaited(code) : atom(code, phpFunctionReturnType(name));
  }

  wordpress(name: string, args: Code[]): Code {
    const isTag = isTemplateTag(name);
    const code = `wp.${isTag ? name + argumentList(args) : `php${argumentList([this.text(name), ...args])}`}`;
    return {
      ...(isTag && NEVER_WAITS.test(name) ? atom(code) : awaited(code)),
      type: isTag ? templateTagReturnType(name) : undefined,
    };
  }

  own(name: string, args: Code[]): Code {
    return awaited(
      `${this.#scope.self === 'this' ? 'functions.' : ''}${name}${argumentList([atom(this.#scope.self), ...args])}`,
    );
  }

  asset(method: string, args: Code[]): Code {
    return atom(`${this.#scope.self}.app.assets.${method}${argumentList(args)}`);
  }

  callback(node: PhpNode): Code {
    const name = stringOf(node);
    if (node.kind === 'closure' || node.kind === 'arrowfunc') return this.translate(node);
    if (!name) throw new Unconvertible('this kind of callback has no equivalent');
    const call = {
      kind: 'call',
      what: { kind: 'name', name },
      arguments: [{ kind: 'variable', name: 'item' }],
    } as PhpNode;
    return atom(`async (item: any) => ${this.translate(call).text}`);
  }

  /** A value as a condition. */
  test(value: Code): Code {
    return value.type === 'boolean' ? value : this.library('boolval', value);
  }

  not(value: Code): Code {
    if (value.type !== 'boolean') return this.library('empty', value);
    return { text: `!${operand(value, PRECEDENCE.atom)}`, precedence: PRECEDENCE.unary, type: 'boolean' };
  }

  logical(left: Code, operator: 'and' | 'or', right: Code): Code {
    return infix(this.test(left), operator === 'and' ? '&&' : '||', this.test(right), PRECEDENCE[operator], 'boolean');
  }

  conditional(test: Code, yes: Code, no: Code): Code {
    return {
      text: `${operand(this.test(test), PRECEDENCE.or)} ? ${operand(yes, PRECEDENCE.or)} : ${no.text}`,
      precedence: PRECEDENCE.conditional,
    };
  }

  orElse(value: Code, fallback: Code): Code {
    if (/array_(?:shift|pop)\(/.test(value.text)) throw new Unconvertible('?: would run its left side twice');
    return this.conditional(value, value, fallback);
  }

  coalesce(value: Code, fallback: Code): Code {
    return { ...infix(value, '??', fallback, PRECEDENCE.comparison), precedence: PRECEDENCE.conditional };
  }

  concat(parts: Code[]): Code {
    const texts = parts.map((part) => (part.type === 'string' ? part : this.library('strval', part)));
    return texts.reduce((left, right) => infix(left, '+', right, PRECEDENCE.sum, 'string'));
  }

  equality(left: Code, operator: string, right: Code): Code {
    const isDenied = operator.startsWith('!');
    if (left.type && left.type === right.type)
      return infix(
        atom(operand(left, PRECEDENCE.sum)),
        isDenied ? '!==' : '===',
        right,
        PRECEDENCE.comparison,
        'boolean',
      );
    const code = this.library(operator.length === 3 ? 'identical' : 'equals', left, right);
    return isDenied ? this.not(code) : code;
  }

  ordering(left: Code, operator: string, right: Code): Code {
    const [one, other] =
      left.type === 'number' && right.type === 'number'
        ? [left, right]
        : [this.library('compare', left, right), atom('0')];
    return infix(atom(operand(one, PRECEDENCE.sum)), operator, other, PRECEDENCE.concat - 1, 'boolean');
  }

  ownCopy(list: PhpNode): Code {
    const code = this.translate(list);
    return list.kind === 'variable' ? atom(`(${code.text} = ${this.library('array_values', code).text})`) : code;
  }

  special(node: PhpNode): Code | undefined {
    const { self, methods, properties, constants, className = '', closure } = this.#scope;
    const isOwn = (one: PhpNode, name?: string) =>
      isMemberLookup(one) && isVariable(one.what, 'this') && (!name || nameOf(one.offset) === name);
    const args = () => node.arguments.map((arg) => this.translate(arg));
    if (node.kind === 'closure' || node.kind === 'arrowfunc') return { text: closure(node), precedence: 0 };
    if (node.kind === 'assign' && node.operator === '=' && node.left.kind === 'variable') {
      return { text: `${this.translate(node.left).text} = ${this.translate(node.right).text}`, precedence: 0 };
    }
    if (node.kind === 'offsetlookup' && node.offset && isVariable(node.what, '_GET'))
      return atom(`${self}.request.query(${this.translate(node.offset).text})`);
    if (node.kind === 'staticlookup' && isSelf(node.what, className)) {
      const field = (node.offset as PhpNode).kind === 'variable' && properties?.get(nameOf(node.offset));
      if (field) return atom(`this.${field}`);
      const constant = constants?.get(nameOf(node.offset));
      return constant && this.translate(constant);
    }
    if (isOwn(node, 'data')) return atom('(this.data as any)');
    const property = isOwn(node) && properties?.get(nameOf(node.offset));
    if (property) return atom(`this.${property}`);
    if (node.kind !== 'call') return undefined;

    if (node.what.kind === 'variable') return awaited(this.translate(node.what).text + argumentList(args()));
    const isStatic = node.what.kind === 'staticlookup' && isSelf(node.what.what, className);
    if (isStatic || isOwn(node.what)) {
      const name = nameOf(node.what.offset);
      const own = staticFunctionName(className, name);
      if (methods?.has(name)) return awaited(`this.${methods.get(name)}${argumentList(args())}`);
      if (this.theme.functions.has(own)) return this.own(own, args());
    }
    const { target, method } = calledMethod(node) ?? {};
    if (target && isOwn(target, 'view') && (method === 'name' || method === 'getName'))
      return atom('this.view.name', 'string');
    if (target && isOwn(target, 'data') && method === 'get')
      return this.library('data_get', atom('this.data'), ...args());
    return undefined;
  }
}

function isSelf(node: PhpNode, className: string): boolean {
  return (
    node.kind === 'selfreference' ||
    node.kind === 'staticreference' ||
    isVariable(node, 'this') ||
    (node.kind === 'name' && shortName(node) === className)
  );
}

function awaited(code: string): Code {
  return { text: `await ${code}`, precedence: PRECEDENCE.unary - 0.5 };
}

function argumentList(args: Code[]): string {
  const texts = args.map(({ text }) => text);
  const hasBlock = texts.filter((text) => text.includes('\n')).length === 1;
  return hasBlock ? `(${texts.join(', ')})` : formatListLiteral('(', texts, ')');
}
