import {
  calledMethod,
  calledName,
  isMemberLookup,
  isVariable,
  nameOf,
  type PhpNode,
  stringOf,
  Unconvertible,
} from '../php-ast.ts';
import { atom, type Code, infix, operand, PRECEDENCE } from './code.ts';
import { phpFunctionReturnType } from './result-types.ts';
import { Translator } from './translator.ts';

/** The variable that holds the current row of an ACF repeater. Included views inherit it. */
export const ACF_ROW_VARIABLE = 'acf_row';

const KEYWORD = /^(?:and|or|not|in|is|if|else|none|null|true|false|with|ignore|super|caller)$/;
const LOOP_FIELDS: Record<string, string> = {
  index: 'index0',
  iteration: 'index',
  remaining: 'revindex0',
  count: 'length',
};

export const blockName = (name: string) => name.replace(/\W/g, '_');

export class NunjucksTranslator extends Translator {
  readonly nothing = 'none';
  /** Whether `have_rows()` may mean a field of the current row, and whether it certainly does. */
  rowScope: 'none' | 'maybe' | 'inside' = 'none';
  /** Whether the view has set `$query`, which `@posts` then walks. */
  hasQuery = false;
  /** How many other loops are open inside the loop over a repeater's rows. */
  loopsInRow = 0;
  readonly changesObjects = false;

  text(value: string): Code {
    const quote = value.includes('"') && !value.includes("'") ? "'" : '"';
    return atom(
      quote + value.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`).replaceAll('\n', '\\n') + quote,
      'string',
    );
  }

  variable(name: string): Code {
    if (name === 'this') throw new Unconvertible('$this is not available here');
    return atom(KEYWORD.test(name) ? `${name}_` : name);
  }

  member(target: Code, key: string | Code): Code {
    return atom(operand(target, PRECEDENCE.atom) + (typeof key === 'string' ? `.${key}` : `[${key.text}]`));
  }

  library(name: string, ...args: Code[]): Code {
    return { ...this.wordpress(name, args), type: phpFunctionReturnType(name) };
  }

  wordpress(name: string, args: Code[]): Code {
    return atom(`${name}(${args.map(({ text }) => text).join(', ')})`);
  }

  own(name: string, args: Code[]): Code {
    this.theme.functionsInViews.add(name);
    return this.wordpress(name, args);
  }

  asset = this.wordpress;

  callback(): Code {
    throw new Unconvertible('a view has no closures, so move this to a composer');
  }

  not(value: Code): Code {
    return { text: `not ${operand(value, PRECEDENCE.concat)}`, precedence: PRECEDENCE.not, type: 'boolean' };
  }

  logical(left: Code, operator: 'and' | 'or', right: Code): Code {
    return infix(left, operator, right, PRECEDENCE[operator]);
  }

  conditional(test: Code, yes: Code, no: Code): Code {
    const otherwise = no.text === '""' ? '' : ` else ${operand(no, PRECEDENCE.or)}`;
    return {
      text: `${operand(yes, PRECEDENCE.or)} if ${operand(test, PRECEDENCE.or)}${otherwise}`,
      precedence: PRECEDENCE.conditional,
    };
  }

  orElse(value: Code, fallback: Code): Code {
    return this.logical(value, 'or', fallback);
  }

  coalesce(value: Code, fallback: Code): Code {
    return this.library('coalesce', value, fallback);
  }

  concat(parts: Code[]): Code {
    const all = parts.length > 1 ? parts : [this.text(''), ...parts];
    return {
      text: all.map((part) => operand(part, PRECEDENCE.unary)).join(' ~ '),
      precedence: PRECEDENCE.concat,
      type: 'string',
    };
  }

  equality(left: Code, operator: string, right: Code): Code {
    return infix(atom(operand(left, PRECEDENCE.concat)), operator, right, PRECEDENCE.comparison, 'boolean');
  }

  ordering(left: Code, operator: string, right: Code): Code {
    return infix(atom(operand(left, PRECEDENCE.sum)), operator, right, PRECEDENCE.concat - 1, 'boolean');
  }

  /** A view cannot assign within an expression, so `ViewWriter` makes the copy before the statement. */
  ownCopy(list: PhpNode): Code {
    return this.translate(list);
  }

  /** The posts of the main query. A theme may have a `$posts` of its own. */
  get mainPosts(): string {
    return this.theme.hasOwnPostsVariable ? 'wp_query.posts' : 'posts';
  }

  /** The rows for the arguments of `have_rows()`. */
  rows(args: PhpNode[]): Code {
    const field = this.wordpress(
      'get_field',
      args.map((arg) => this.translate(arg)),
    );
    if (args.length > 1 || this.rowScope === 'none') return this.library('rows_of', field);
    const inRow = this.#subField(args[0]);
    return this.library('rows_of', this.rowScope === 'inside' ? inRow : this.coalesce(inRow, field));
  }

  /** A list for `@class`, in which a key is a class and its value the condition. */
  classes(node: PhpNode): Code {
    if (node.kind !== 'array') return this.wordpress('classes', [this.translate(node)]);
    const parts = node.items.map(({ key, value }) => {
      const code = this.translate(value as PhpNode);
      return key ? this.conditional(code, this.translate(key), this.text('')) : code;
    });
    return this.wordpress('classes', parts);
  }

  special(node: PhpNode): Code | undefined {
    if (node.kind === 'offsetlookup' && isVariable(node.what, '_GET') && node.offset)
      return this.wordpress('request.query', [this.translate(node.offset)]);
    if (isMemberLookup(node)) return this.#loopField(node);
    if (node.kind !== 'call') return undefined;
    // Acorn gives a composer's method to the view as something that can be called.
    if (node.what.kind === 'variable')
      return this.wordpress(
        this.translate(node.what).text,
        node.arguments.map((arg) => this.translate(arg)),
      );
    return this.#attributesCall(node) ?? this.#function(calledName(node), node.arguments);
  }

  #loopField(node: PhpNode): Code | undefined {
    const isLoop = (one: PhpNode): boolean =>
      isVariable(one, 'loop') || (isMemberLookup(one) && nameOf(one.offset) === 'parent' && isLoop(one.what));
    if (!isLoop(node.what)) return undefined;
    const [loop, name] = [this.translate(node.what).text, nameOf(node.offset)];
    if (name !== 'even' && name !== 'odd')
      return atom(`${loop}.${LOOP_FIELDS[name] ?? name}`, LOOP_FIELDS[name] ? 'number' : undefined);
    return { text: `${loop}.index is ${name}`, precedence: PRECEDENCE.not, type: 'boolean' };
  }

  #attributesCall(node: PhpNode): Code | undefined {
    const isBag = (one: PhpNode | undefined): boolean =>
      isVariable(one, 'attributes') || (one !== undefined && isBag(calledMethod(one)?.target));
    const { target, method = '' } = calledMethod(node) ?? {};
    if (!target || !isBag(target)) return undefined;
    const bag = this.translate(target).text;
    const [first] = node.arguments;
    if (method === 'class' && first)
      return this.wordpress(`${bag}.merge`, [this.dictionary([['class', this.classes(first)]])]);
    return /^(?:merge|only|except|get|has)$/.test(method)
      ? this.wordpress(
          `${bag}.${method}`,
          node.arguments.map((arg) => this.translate(arg)),
        )
      : undefined;
  }

  #subField(name: PhpNode | undefined): Code {
    if (!name) throw new Unconvertible('a sub-field needs a name');
    return this.translate({
      kind: 'offsetlookup',
      what: { kind: 'variable', name: ACF_ROW_VARIABLE },
      offset: name,
    } as PhpNode);
  }

  #function(name: string, args: PhpNode[]): Code | undefined {
    const [first, second] = args as [PhpNode, PhpNode | undefined];
    switch (name) {
      case '__unconvertible':
        throw new Unconvertible(stringOf(first));
      case '__has_block':
        return atom(`has_block("${blockName(stringOf(first) ?? '')}")`, 'boolean');
      case '__classes':
        return this.classes(first);
      case '__bundle':
        return this.wordpress('bundle', [this.translate(first)]);
      case '__json':
        return { text: `${operand(this.translate(first), PRECEDENCE.atom)} | json`, precedence: PRECEDENCE.unary };
      case '__markup':
        return this.translate(first);
      case '__posts':
        return this.#posts(args[0]);
      case 'have_rows':
        return this.rows(args);
      case 'get_sub_field':
      case 'the_sub_field':
        return second ? undefined : this.#subField(first);
      case 'get_row_layout':
        return atom(`${ACF_ROW_VARIABLE}.acf_fc_layout`);
      case 'get_row_index':
        return atom(`loop${'.parent'.repeat(this.loopsInRow)}.index`, 'number');
      case 'comments_template':
        return this.wordpress(
          name,
          args.map((arg) => this.text((stringOf(arg) ?? '').replace(/^\/|(?:\.blade)?\.php$/g, ''))),
        );
      case 'range':
        if (second?.kind === 'number' && !(Number(first.value) <= Number(second.value))) return undefined;
        // Nunjucks's range leaves out its end.
        return second && args.length === 2 && second.kind !== 'string'
          ? this.wordpress(name, [
              this.translate(first),
              this.binary(second, '+', { kind: 'number', value: '1' } as PhpNode),
            ])
          : undefined;
    }
    return undefined;
  }

  #posts(given: PhpNode | undefined): Code {
    if (!given) return atom(this.hasQuery ? 'query.posts' : this.mainPosts);
    const code = this.translate(given);
    if (given.kind === 'variable') return this.coalesce(this.member(code, 'posts'), code);
    if (given.kind === 'new') return this.member(code, 'posts');
    throw new Unconvertible('give @posts a query, or a variable that holds posts');
  }
}
