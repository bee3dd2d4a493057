import { compileComparisonOperand } from '../compiler/operators.ts';
import type { ListNode, Node } from '../compiler/syntax.ts';
import type { Tag } from './tag.ts';

interface IfNode extends Node {
  readonly cond: Node;
  readonly body: Node;
  readonly else_: Node | null;
}

interface SwitchNode extends Node {
  readonly expr: Node;
  readonly cases: readonly { readonly cond: Node; readonly body: ListNode }[];
  readonly default: Node | null;
}

export const ifTag: Tag<IfNode> = {
  compile: (node, compiler) => `if (${compiler.condition(node.cond)}) {
    ${compiler.statements(node.body)}
  } else {
    ${compiler.statements(node.else_)}
  }`,
};

export const switchTag: Tag<SwitchNode> = {
  compile(node, compiler) {
    // Only a case with nothing at all in it falls through to the next.
    const cases = node.cases.map(
      ({ cond, body }) =>
        `case ${compileComparisonOperand(cond, compiler)}: ${compiler.statements(body)} ${body.children.length > 0 ? 'break;' : ''}`,
    );
    return `switch (${compileComparisonOperand(node.expr, compiler)}) {
      ${cases.join('\n')}
      default: ${compiler.statements(node.default)}
    }`;
  },
};
