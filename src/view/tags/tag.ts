import type { Compiler } from '../compiler/compiler.ts';
import type { Parser } from '../compiler/parser.ts';
import type { Node } from '../compiler/syntax.ts';

/** How to parse and compile one kind of node. A view tag that Nunjucks already parses needs only `compile`. */
export interface Tag<TagNode extends Node = never> {
  /** The word that starts the tag. Set only together with `parse`. */
  readonly word?: string;
  /** Reads from just after the word to the tag's end. The node's `typename` is the tag's key in `tags`. */
  parse?(parser: Parser, lineno: number): Node;
  /** Returns JavaScript for the node. Put longer logic in a function in the tag's file, and use `compiler.helper`. */
  compile(node: TagNode, compiler: Compiler): string;
}
