import { type ListNode, lineOf, type Node, type ValueNode } from './syntax.ts';

/** A filter, test or view that a template refers to, and cannot render without. */
export type ViewReference =
  | { readonly kind: 'filter' | 'test'; readonly name: string; readonly line: number }
  | CallReference
  | { readonly kind: 'view'; readonly names: readonly string[]; readonly line: number };

/** A call of a plain name. `literal` is its first argument, if that is a string. */
export interface CallReference {
  readonly kind: 'call';
  readonly name: string;
  readonly literal: string | undefined;
  readonly line: number;
}

/** The view that an expression names, unless any of its candidates depends on data. */
export function viewReferences(node: Node, expand = (name: string) => [name]): ViewReference[] {
  const candidates = node.typename === 'Array' ? (node as ListNode).children : [node];
  const names = candidates.map((candidate) => candidate.typename === 'Literal' && (candidate as ValueNode).value);
  if (!names.every((name) => typeof name === 'string')) return [];
  return [{ kind: 'view', names: names.flatMap((name) => expand(name)), line: lineOf(node) }];
}
