import { TemplateSyntaxError } from './template-syntax-error.ts';

// Nunjucks publishes no types for its syntax tree. A node that only one tag uses is described in that tag's file.

export interface Node {
  readonly typename: string;
  /** Counted from 0. */
  readonly lineno: number;
}

export interface ListNode<Child extends Node = Node> extends Node {
  readonly children: readonly Child[];
}

/** A literal, a name, or a run of the template's own text. */
export interface ValueNode<Value = unknown> extends Node {
  readonly value: Value;
}

export interface PairNode extends Node {
  readonly key: Node;
  readonly value: Node;
}

/** A call, or a filter, whose subject is its first argument. */
export interface CallNode extends Node {
  readonly name: Node;
  readonly args: ListNode;
}

export interface MemberNode extends Node {
  readonly target: Node;
  readonly val: Node;
}

export function lineOf(node: Pick<Node, 'lineno'>): number {
  return node.lineno + 1;
}

/** The name in a `Symbol` node. Throws for any other expression, which the grammar would allow. */
export function nameOf(node: Node): string {
  if (node.typename !== 'Symbol') throw new TemplateSyntaxError('expected a plain name', lineOf(node));
  return (node as ValueNode<string>).value;
}

/** Keyword arguments, where there are any, come last and in one node. */
export function splitArguments(args: ListNode): { positional: readonly Node[]; keywords?: ListNode<PairNode> } {
  const last = args.children.at(-1);
  if (last?.typename !== 'KeywordArgs') return { positional: args.children };
  return { positional: args.children.slice(0, -1), keywords: last as ListNode<PairNode> };
}
