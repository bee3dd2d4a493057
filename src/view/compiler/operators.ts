import { contains, unwrapMarkup } from '../runtime/values.ts';
import type { Compiler } from './compiler.ts';
import { type CallNode, lineOf, type Node, nameOf, type ValueNode } from './syntax.ts';

export interface UnaryNode extends Node {
  readonly target: Node;
}

export interface BinaryNode extends Node {
  readonly left: Node;
  readonly right: Node;
}

export interface CompareNode extends Node {
  readonly expr: Node;
  readonly ops: readonly { readonly type: string; readonly expr: Node }[];
}

interface InlineIfNode extends Node {
  readonly cond: Node;
  readonly body: Node;
  readonly else_: Node | null;
}

const ARITHMETIC = new Set(['Add', 'Concat', 'Sub', 'Mul', 'Div', 'Mod', 'Neg', 'Pos']);

/**
 * As in Nunjucks, operators are emitted without parentheses, so JavaScript's precedence applies and not the syntax
 * tree's. For example, `not a == b` means `(not a) == b` in Nunjucks, and must mean the same here.
 */
export const operators: Record<string, (node: never, compiler: Compiler) => string> = {
  Or: infix('||'),
  And: infix('&&'),
  Add: infix('+'),
  Concat: infix('+ "" +'),
  Sub: infix('-'),
  Mul: infix('*'),
  Div: infix('/'),
  Mod: infix('%'),
  Not: ({ target }: UnaryNode, compiler) =>
    target.typename in operators ? `! ${compiler.value(target)}` : `! ${compiler.condition(target)}`,
  Neg: prefix('-'),
  Pos: prefix('+'),

  FloorDiv: ({ left, right }: BinaryNode, compiler) => `Math.floor(${compiler.value(left)} / ${compiler.value(right)})`,
  Pow: ({ left, right }: BinaryNode, compiler) => `Math.pow(${compiler.value(left)}, ${compiler.value(right)})`,

  In: ({ left, right }: BinaryNode, compiler) =>
    `${compiler.helper(contains)}(${compiler.value(left)}, ${compiler.value(right)})`,

  Compare: ({ expr, ops }: CompareNode, compiler) =>
    compileComparisonOperand(expr, compiler) +
    ops.map((op) => ` ${op.type} ${compileComparisonOperand(op.expr, compiler)}`).join(''),

  InlineIf: ({ cond, body, else_ }: InlineIfNode, compiler) =>
    `(${compiler.condition(cond)} ? ${compiler.value(body)} : ${else_ ? compiler.value(else_) : '""'})`,

  Is(node: BinaryNode, compiler) {
    const call = node.right.typename === 'FunCall' ? (node.right as CallNode) : undefined;
    // In `x is none`, the test's name has been parsed as a literal.
    const name = call ? nameOf(call.name) : String((node.right as ValueNode).value);
    compiler.references.push({ kind: 'test', name, line: lineOf(node) });
    const args = [node.left, ...(call?.args.children ?? [])].map((arg) => compiler.value(arg));
    const test = `frame.job.registry.test(frame, ${lineOf(node)}, ${JSON.stringify(name)}, [${args}])`;
    return `${compiler.wait(test, node)} === true`;
  },
};

/** Code for a value that is to be compared. Two pieces of markup are equal when their text is. */
export function compileComparisonOperand(node: Node, compiler: Compiler): string {
  const isPrimitive = node.typename === 'Literal' || ARITHMETIC.has(node.typename);
  return isPrimitive ? compiler.value(node) : `${compiler.helper(unwrapMarkup)}(${compiler.value(node)})`;
}

function infix(operator: string) {
  return ({ left, right }: BinaryNode, compiler: Compiler) =>
    `${compiler.value(left)} ${operator} ${compiler.value(right)}`;
}

function prefix(operator: string) {
  return ({ target }: UnaryNode, compiler: Compiler) => `${operator} ${compiler.value(target)}`;
}
