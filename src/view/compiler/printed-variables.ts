import { type CallNode, type ListNode, type MemberNode, type Node, nameOf } from './syntax.ts';

/** How a variable is printed: as a whole, perhaps filtered or concatenated, or through one of its members. */
export type WholeOrMember = 'whole' | 'member';

const FALLBACK_FILTERS = ['default', 'd'];
const COMBINING = ['Add', 'Concat', 'Sub', 'Mul', 'Div', 'FloorDiv', 'Mod', 'Pow'];

/** The names in `{{ … }}` whose values are printed, rather than tested, given a default or passed to a function. */
export function printedVariables(node: Node | null | undefined, use: WholeOrMember = 'whole'): [Node, WholeOrMember][] {
  if (!node) return [];
  if (node.typename === 'Symbol') return [[node, use]];
  if (node.typename === 'LookupVal') return printedVariables((node as MemberNode).target, 'member');
  return printedParts(node).flatMap((part) => printedVariables(part, use));
}

function printedParts(node: Node): (Node | null | undefined)[] {
  const { left, right, body, else_ } = node as Node & Record<string, Node | null>;
  switch (node.typename) {
    case 'Group':
      return [(node as ListNode).children.at(-1)];
    case 'InlineIf':
      return [body, else_];
    case 'Filter': {
      const { name, args } = node as CallNode;
      return FALLBACK_FILTERS.includes(nameOf(name)) ? [] : [args.children[0]];
    }
    default:
      return COMBINING.includes(node.typename) ? [left, right] : [];
  }
}
