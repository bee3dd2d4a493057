import { isMemberLookup, isVariable, nameOf, type PhpNode, shortName, stringOf, Unconvertible } from '../php-ast.ts';
import type { SageTheme } from '../sage-theme.ts';
import { translateCall } from './calls.ts';
import { atom, type Code, formatListLiteral, infix, isIdentifier, operand, PRECEDENCE } from './code.ts';

const CASTS: Record<string, string> = {
  int: 'intval',
  float: 'floatval',
  bool: 'boolval',
  string: 'strval',
  array: 'to_array',
};
const CONSTANTS: Record<string, string> = { PHP_EOL: '\n', OBJECT: 'OBJECT', ARRAY_A: 'ARRAY_A' };
const NUMBERS: Record<string, number> = { STR_PAD_LEFT: 0, STR_PAD_RIGHT: 1, STR_PAD_BOTH: 2 };
const SECONDS: Record<string, number> = {
  MINUTE: 60,
  HOUR: 3600,
  DAY: 86_400,
  WEEK: 604_800,
  MONTH: 2_592_000,
  YEAR: 31_536_000,
};
const UNAVAILABLE_VARIABLE = /^(?:_[A-Z]+|GLOBALS|wp|wpdb|app|errors|__env)$/;

/** Translates PHP's expressions. A subclass has the syntax of one target language. */
export abstract class Translator {
  constructor(readonly theme: SageTheme) {}

  abstract readonly nothing: string;
  abstract text(value: string): Code;
  abstract variable(name: string): Code;
  abstract member(target: Code, key: string | Code): Code;
  /** A call of one of wp-node's `phpFunctions`. */
  abstract library(name: string, ...args: Code[]): Code;
  /** A call of a template tag, or of a function in WordPress. */
  abstract wordpress(name: string, args: Code[]): Code;
  /** A call of a function that the theme defines. */
  abstract own(name: string, args: Code[]): Code;
  abstract asset(method: 'asset' | 'svg', args: Code[]): Code;
  abstract callback(node: PhpNode): Code;
  abstract not(value: Code): Code;
  abstract logical(left: Code, operator: 'and' | 'or', right: Code): Code;
  abstract conditional(test: Code, yes: Code, no: Code): Code;
  abstract orElse(value: Code, fallback: Code): Code;
  abstract coalesce(value: Code, fallback: Code): Code;
  abstract concat(parts: Code[]): Code;
  abstract equality(left: Code, operator: string, right: Code): Code;
  abstract ordering(left: Code, operator: string, right: Code): Code;
  /** A list that a function may change. Arrays are values in PHP, so no other variable may see the change. */
  abstract ownCopy(list: PhpNode): Code;
  /** Whether `$object->name = …` can change the object itself. */
  abstract readonly changesObjects: boolean;
  /** What only this target can translate. */
  abstract special(node: PhpNode): Code | undefined;

  translate(node: PhpNode): Code {
    const special = this.special(node);
    if (special) return special;
    const literal = stringOf(node);
    if (literal !== undefined) return this.text(literal);
    if (isMemberLookup(node) || node.kind === 'offsetlookup') return this.#lookup(node);
    const of = (child: PhpNode | null) => this.translate(child as PhpNode);
    switch (node.kind) {
      case 'number':
        return atom(
          String(
            Number(
              String(node.value)
                .replaceAll('_', '')
                .replace(/^0(?=\d+$)/, '0o'),
            ),
          ),
          'number',
        );
      case 'boolean':
        return atom(String(node.value), 'boolean');
      case 'nullkeyword':
        return atom(this.nothing);
      case 'name':
        return this.#constant(shortName(node));
      case 'variable':
        if (!nameOf(node) || UNAVAILABLE_VARIABLE.test(nameOf(node)))
          throw new Unconvertible(`$${nameOf(node)} is not available here`);
        return this.variable(nameOf(node));
      case 'encapsed':
        if (node.type === 'shell') break;
        return this.concat((node.value as PhpNode[]).map((part) => of(part.expression)));
      case 'array':
        return this.array(node.items);
      case 'call':
        return translateCall(node, this);
      case 'new':
        if (shortName(node.what) === 'stdClass') return atom('{}');
        if (shortName(node.what) === 'WP_Query') return this.wordpress('WP_Query', node.arguments.map(of));
        throw new Unconvertible(`the class ${shortName(node.what)} is PHP's`);
      case 'bin':
        return this.binary(node.left, node.type, node.right);
      case 'unary':
        if (node.type === '!') return this.not(of(node.what));
        if (node.type === '~') break;
        return {
          text: node.type + operand(of(node.what), PRECEDENCE.atom),
          precedence: PRECEDENCE.unary,
          type: 'number',
        };
      case 'retif':
        return node.trueExpr
          ? this.conditional(of(node.test), of(node.trueExpr), of(node.falseExpr))
          : this.orElse(of(node.test), of(node.falseExpr));
      case 'match':
        return this.#match(node);
      case 'isset':
        return this.library('isset', ...node.variables.map(of));
      case 'empty':
        return this.not(of(node.expression));
      case 'silent':
        return of(node.expr);
      case 'cast':
        if (node.type === 'object' && node.expr?.kind === 'array') return of(node.expr);
        if (CASTS[node.type]) return this.library(CASTS[node.type] ?? '', of(node.expr));
    }
    throw new Unconvertible(`this kind of expression (${node.kind}) has no equivalent`);
  }

  binary(leftNode: PhpNode, operator: string, rightNode: PhpNode): Code {
    if (operator === '.') {
      const flatten = (node: PhpNode): PhpNode[] =>
        node.kind === 'bin' && node.type === '.' ? [node.left, node.right].flatMap(flatten) : [node];
      return this.concat([leftNode, rightNode].flatMap(flatten).map((part) => this.translate(part)));
    }
    if (operator === 'instanceof') return this.#instanceOf(this.translate(leftNode), shortName(rightNode));
    const [left, right] = [this.translate(leftNode), this.translate(rightNode)];
    if (/^(?:&&|and|\|\||or)$/.test(operator)) return this.logical(left, /&|and/.test(operator) ? 'and' : 'or', right);
    if (operator === '??') return this.coalesce(left, right);
    if (/^(?:[=!]==?|<>)$/.test(operator)) return this.equality(left, operator.replace('<>', '!='), right);
    if (/^[<>]=?$/.test(operator)) return this.ordering(left, operator, right);
    if (operator === '+' && [leftNode, rightNode].some(({ kind }) => kind === 'array'))
      return this.library('array_union', left, right);
    if (operator === '+' && !left.type && !right.type) return this.library('add', left, right);
    if (!/^[-+*/%]$/.test(operator)) throw new Unconvertible(`the operator ${operator} has no equivalent`);
    // PHP adds numbers that are stored as text, where JavaScript would join them.
    const toNumber = (side: Code, { kind }: PhpNode) =>
      side.type !== 'number' && (operator === '+' || kind === 'bin') ? this.library('floatval', side) : side;
    const [one, other] = [toNumber(left, leftNode), toNumber(right, rightNode)];
    return infix(one, operator, other, /[-+]/.test(operator) ? PRECEDENCE.sum : PRECEDENCE.product, 'number');
  }

  array(items: PhpNode[]): Code {
    const entries = items.map((item) => ({
      key: item.key,
      value: this.translate(item.value as PhpNode),
      unpack: item.unpack,
    }));
    const list = (some: typeof entries) =>
      atom(
        formatListLiteral(
          '[',
          some.map(({ value }) => value.text),
          ']',
        ),
      );
    if (entries.some(({ unpack }) => unpack)) {
      return this.library(
        'array_merge',
        ...items.map((item, at) => (item.unpack ? (entries[at]?.value as Code) : this.array([item]))),
      );
    }
    if (entries.every(({ key }) => !key)) return list(entries);
    if (entries.every(({ key }) => key?.kind === 'string' || key?.kind === 'number')) {
      return this.dictionary(entries.map(({ key, value }) => [String(key?.value), value]));
    }
    return entries.reduce(
      (built, { key, value }) => this.library('with_key', built, key ? this.translate(key) : atom(this.nothing), value),
      atom('[]'),
    );
  }

  dictionary(entries: [string, Code][]): Code {
    const keyOf = (key: string) =>
      isIdentifier(key) && !/^(?:true|false|null|none|not)$/.test(key) ? key : this.text(key).text;
    return atom(
      formatListLiteral(
        '{',
        entries.map(([key, value]) => `${keyOf(key)}: ${value.text}`),
        '}',
      ),
    );
  }

  /** The variable that an assignment changes, and its new value. Arrays are values in PHP, so they are copied. */
  assignment(target: PhpNode, value: Code): { variable: PhpNode; value: Code } {
    const isOwnProperty = target.kind === 'staticlookup' || (isMemberLookup(target) && isVariable(target.what, 'this'));
    if ((target.kind === 'variable' && nameOf(target)) || isOwnProperty) return { variable: target, value };
    if (isMemberLookup(target) && this.changesObjects) return { variable: target, value };
    if (isMemberLookup(target)) throw new Unconvertible('a view cannot change an object, so move this to a composer');
    if (target.kind !== 'offsetlookup') throw new Unconvertible('this kind of assignment has no equivalent');
    const key = target.offset ? this.#key(target) : atom(this.nothing);
    const changed = this.library(
      'with_key',
      this.translate(target.what),
      typeof key === 'string' ? this.text(key) : key,
      value,
    );
    return this.assignment(target.what, changed);
  }

  /** The same for `unset()`. */
  removal(target: PhpNode): ReturnType<Translator['assignment']> {
    if (target.kind !== 'offsetlookup' || !target.offset) return this.assignment(target, atom(this.nothing));
    return this.assignment(
      target.what,
      this.library('without_key', this.translate(target.what), this.translate(target.offset)),
    );
  }

  /** The same for an assignment's node, `+=` and `++` included. */
  assignmentOf(node: PhpNode): ReturnType<Translator['assignment']> | undefined {
    if (node.kind === 'pre' || node.kind === 'post') {
      return this.assignment(node.what, this.binary(node.what, node.type, { kind: 'number', value: '1' } as PhpNode));
    }
    if (node.kind !== 'assign') return undefined;
    const operator = node.operator.slice(0, -1);
    return this.assignment(
      node.left,
      operator ? this.binary(node.left, operator, node.right) : this.translate(node.right),
    );
  }

  #lookup(node: PhpNode): Code {
    if (!node.offset) throw new Unconvertible('[] cannot be read');
    return this.member(this.translate(node.what), this.#key(node));
  }

  #key({ offset }: PhpNode): string | Code {
    const node = offset as PhpNode;
    const name = node.kind === 'identifier' ? nameOf(node) : stringOf(node);
    return name !== undefined && isIdentifier(name) ? name : this.translate(node);
  }

  #constant(name: string): Code {
    const number = NUMBERS[name] ?? SECONDS[name.replace(/_IN_SECONDS$/, '')];
    if (typeof number === 'number') return atom(String(number), 'number');
    if (/^null$/i.test(name)) return atom(this.nothing);
    if (CONSTANTS[name]) return this.text(CONSTANTS[name]);
    throw new Unconvertible(`the constant ${name} is PHP's`);
  }

  #instanceOf(value: Code, name: string): Code {
    const field = { WP_Post: 'post_type', WP_Term: 'term_id', WP_User: 'user_nicename' }[name];
    if (!field) throw new Unconvertible(`the class ${name} is PHP's`);
    return this.library('isset', this.member(value, field));
  }

  #match({ cond: test, arms }: PhpNode): Code {
    const subject = this.translate(test);
    const fallback = arms.find(({ conds }) => !conds);
    const last = fallback ? this.translate(fallback.body) : atom(this.nothing);
    const others = arms.filter(({ conds }) => conds);
    if (others.every(({ conds, body }) => conds?.every(stringOf) && stringOf(body))) {
      const table = this.dictionary(
        others.flatMap(({ conds, body }) =>
          (conds ?? []).map((cond): [string, Code] => [String(cond.value), this.translate(body)]),
        ),
      );
      return this.library('data_get', table, subject, last);
    }
    return others.reduceRight((no, { conds, body }) => {
      const tests = (conds ?? []).map((cond) => this.equality(subject, '===', this.translate(cond)));
      return this.conditional(
        tests.reduce((left, right) => this.logical(left, 'or', right)),
        this.translate(body),
        no,
      );
    }, last);
  }
}
