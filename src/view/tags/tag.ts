import type { Compiler } from '../compiler/compiler.ts';
import type { Parser } from '../compiler/parser.ts';
import type { Node } from '../compiler/syntax.ts';

/** Everything about one kind of node. Tags that Nunjucks parses as we want need only `compile`. */
export interface Tag<TagNode extends Node = never> {
  /** The word that starts the tag, if `parse` is to read it. */
  readonly word?: string;
  /** Reads from just after the word to the tag's end. The node's `typename` is the tag's key in `tags`. */
  parse?(parser: Parser, lineno: number): Node;
  /** JavaScript for the node. Longer work belongs in a function beside the tag, reached with `compiler.helper`. */
  compile(node: TagNode, compiler: Compiler): string;
}
