import { compare, isEqual, isIdentical, isTruthy, toPhpString } from '../runtime/php-semantics.ts';
import type { Compiler } from './compiler.ts';
import { type BinaryNode, type CompareNode, operators, type UnaryNode } from './operators.ts';

const EQUALITY: Record<string, typeof isEqual> = {
  '==': isEqual,
  '!=': isEqual,
  '===': isIdentical,
  '!==': isIdentical,
};

/** The operators that `semantics: 'php'` changes. They follow the syntax tree, so `not a == b` denies the comparison. */
export const phpOperators: typeof operators = {
  Not: ({ target }: UnaryNode, compiler) => `!${compiler.condition(target)}`,

  // As in Nunjucks, these give one of their operands, so that `title or "Untitled"` works.
  Or: ({ left, right }: BinaryNode, compiler) =>
    `(${compiler.helper(isTruthy)}(held = ${compiler.value(left)}) ? held : ${compiler.value(right)})`,
  And: ({ left, right }: BinaryNode, compiler) =>
    `(${compiler.helper(isTruthy)}(held = ${compiler.value(left)}) ? ${compiler.value(right)} : held)`,

  Concat: ({ left, right }: BinaryNode, compiler) =>
    `(${[left, right].map((side) => `${compiler.helper(toPhpString)}(${compiler.value(side)})`).join(' + ')})`,

  Compare(node: CompareNode, compiler: Compiler) {
    const [first, ...others] = node.ops;
    if (first && others.length === 0 && /^[<>]=?$/.test(first.type))
      return `(${compiler.helper(compare)}(${compiler.value(node.expr)}, ${compiler.value(first.expr)}) ${first.type} 0)`;
    const equals = first && others.length === 0 && EQUALITY[first.type];
    if (!equals) return `(${operators.Compare?.(node as never, compiler)})`;
    const code = `${compiler.helper(equals)}(${compiler.value(node.expr)}, ${compiler.value(first.expr)})`;
    return first.type.startsWith('!') ? `!${code}` : code;
  },
};
