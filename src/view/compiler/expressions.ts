import { call } from '../runtime/call.ts';
import { lookupStrictly } from '../runtime/strict.ts';
import { getMember, markAsKeywords, resolveLazyValue } from '../runtime/values.ts';
import { callSuper } from '../tags/block.ts';
import type { Compiler } from './compiler.ts';
import { operators } from './operators.ts';
import { phpOperators } from './php-operators.ts';
import { explainPhpSyntax } from './php-syntax.ts';
import {
  type CallNode,
  type ListNode,
  lineOf,
  type MemberNode,
  type Node,
  nameOf,
  type PairNode,
  splitArguments,
  type ValueNode,
} from './syntax.ts';
import { TemplateSyntaxError } from './template-syntax-error.ts';

type Table = Record<string, (node: never, compiler: Compiler) => string>;

/** Expressions whose parts have all been waited for, so that they cannot give a promise. */
const syncExpressions: Table = {
  ...operators,
  Literal: ({ value }: ValueNode) => (typeof value === 'string' ? JSON.stringify(value) : String(value)),
  Array: (node: ListNode, compiler) => `[${values(node.children, compiler)}]`,
  Dict: dictionary,
  KeywordArgs: (node: ListNode<PairNode>, compiler) =>
    `${compiler.helper(markAsKeywords)}(${dictionary(node, compiler)})`,
  Group(node: ListNode, compiler) {
    if (node.children.length === 0)
      throw new TemplateSyntaxError('expected an expression between ( and )', lineOf(node));
    return `(${values(node.children, compiler)})`;
  },
};

/** Expressions whose value comes from outside the template, and so may be a promise. */
const maybeAsyncExpressions: Table = {
  Symbol: evaluated,
  LookupVal: evaluated,

  FunCall(node: CallNode, compiler) {
    const label = labelOf(node.name);
    if (label === 'super') return `${compiler.helper(callSuper)}(frame, ${lineOf(node)})`;
    const { positional, keywords } = splitArguments(node.args);
    if (node.name.typename === 'Symbol') {
      const first = positional[0]?.typename === 'Literal' ? (positional[0] as ValueNode).value : undefined;
      const literal = typeof first === 'string' ? first : undefined;
      compiler.references.push({ kind: 'call', name: label, literal, line: lineOf(node) });
    }
    const isReference = node.name.typename === 'Symbol' || node.name.typename === 'LookupVal';
    const callee = isReference ? compiler.wait(reference(node.name, compiler), node) : compiler.value(node.name);
    const args = `[${values(positional, compiler)}]${keywords ? `, ${dictionary(keywords, compiler)}` : ''}`;
    return `${compiler.helper(call)}(frame, ${lineOf(node)}, ${JSON.stringify(label)}, ${callee}, ${args})`;
  },

  Filter(node: CallNode, compiler) {
    compiler.references.push({ kind: 'filter', name: nameOf(node.name), line: lineOf(node) });
    const name = JSON.stringify(nameOf(node.name));
    return `frame.job.registry.filter(frame, ${lineOf(node)}, ${name}, [${values(node.args.children, compiler)}])`;
  },
};

export function compileExpression(node: Node, compiler: Compiler): { code: string; mayBePromise: boolean } {
  const changed = compiler.compilerOptions.isPhp ? phpOperators[node.typename] : undefined;
  const compile = changed ?? syncExpressions[node.typename] ?? maybeAsyncExpressions[node.typename];
  // Any other node is a view tag that is used as a value, such as the body of a `filter` tag.
  const code = compile ? compile(node as never, compiler) : compiler.tag(node);
  return { code, mayBePromise: !(node.typename in syncExpressions) };
}

/** Code for a variable or member. A `LazyValue` is not evaluated, because a call may have arguments for it. */
function reference(node: Node, compiler: Compiler): string {
  if (node.typename === 'Symbol') {
    const name = JSON.stringify(nameOf(node));
    // Nunjucks reads `a&&b` as one name.
    const hint = /&&|\?\?/.test(name) && explainPhpSyntax(nameOf(node));
    if (hint) throw new TemplateSyntaxError(hint, lineOf(node));
    compiler.namesIfPure?.add(nameOf(node));
    const use = compiler.printedNames?.get(node);
    const lookup = use ? `${compiler.helper(lookupStrictly)}(frame, ${name}, "${use}")` : `frame.lookup(${name})`;
    return `(frame.line = ${lineOf(node)}, ${lookup})`;
  }
  const { target, val } = node as Partial<MemberNode>;
  if (!target || !val) throw new TemplateSyntaxError('expected a value and an index', lineOf(node));
  return `${compiler.helper(getMember)}(${compiler.value(target)}, ${compiler.value(val)})`;
}

function evaluated(node: Node, compiler: Compiler): string {
  return `${compiler.helper(resolveLazyValue)}(${reference(node, compiler)})`;
}

function values(nodes: readonly Node[], compiler: Compiler): string {
  return nodes.map((node) => compiler.value(node)).join(', ');
}

function dictionary(node: ListNode<PairNode>, compiler: Compiler): string {
  const entries = node.children.map(({ key, value }) => {
    const name = (key as ValueNode).value;
    if (typeof name !== 'string') throw new TemplateSyntaxError('a key must be a name or a string', lineOf(key));
    // Unless it is a computed key, `__proto__` would set the object's prototype.
    return `${name === '__proto__' ? '["__proto__"]' : JSON.stringify(name)}: ${compiler.value(value)}`;
  });
  return `({ ${entries.join(', ')} })`;
}

/** The callee roughly as the view wrote it, for error messages. */
function labelOf(node: Node | null): string {
  switch (node?.typename) {
    case 'Symbol':
      return nameOf(node);
    case 'FunCall':
      return `${labelOf((node as CallNode).name)}()`;
    case 'LookupVal': {
      const { target, val } = node as MemberNode;
      return `${labelOf(target)}${val?.typename === 'Literal' ? `.${(val as ValueNode).value}` : '[…]'}`;
    }
    default:
      return '(…)';
  }
}
