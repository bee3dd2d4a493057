import type { Tag } from '../tags/tag.ts';
import type { Compiler } from './compiler.ts';
import type { Parser } from './parser.ts';
import type { ListNode, Node, PairNode } from './syntax.ts';

export interface Arguments {
  readonly positional: readonly Node[];
  /** A dictionary, which may be empty. */
  readonly keywords: ListNode<PairNode>;
}

export interface ArgumentsNode extends Node {
  readonly args: Arguments;
  readonly body?: Node;
}

/** The syntax `{% word arguments %}`. */
export function tagWithArguments(word: string, typename: string): Omit<Tag, 'compile'> {
  return { word, parse: (parser, lineno) => ({ typename, lineno, args: parseArguments(parser, word, lineno) }) };
}

/** The syntax `{% word arguments %}…{% endword %}`. */
export function tagWithBody(word: string, typename: string): Omit<Tag, 'compile'> {
  return {
    word,
    parse(parser, lineno): ArgumentsNode {
      return { typename, lineno, args: parseArguments(parser, word, lineno), body: parseBody(parser, word) };
    },
  };
}

/** Parses `"alert", type="warning" %}`. Nunjucks's own `parseSignature` fails on an opening parenthesis. */
export function parseArguments(parser: Parser, word: string, lineno: number): Arguments {
  const positional: Node[] = [];
  const pairs: PairNode[] = [];
  while (parser.peekToken()?.type !== 'block-end') {
    const isFirst = positional.length + pairs.length === 0;
    if (!isFirst && !parser.skip('comma')) parser.fail(`expected a comma or the end of the "${word}" tag`);
    const node = parser.parseExpression();
    if (!parser.skipValue('operator', '=')) positional.push(node);
    else pairs.push({ typename: 'Pair', lineno: node.lineno, key: node, value: parser.parseExpression() });
  }
  parser.advanceAfterBlockEnd(word);
  return { positional, keywords: { typename: 'Dict', lineno, children: pairs } };
}

/** Reads a tag's body, and the tag that ends it. */
export function parseBody(parser: Parser, word: string): ListNode {
  const body = parser.parseUntilBlocks(`end${word}`);
  parser.advanceAfterBlockEnd();
  return body;
}

/** Code for a list of the arguments. Keywords come as one last object, as they do for a function. */
export function argumentList({ positional, keywords }: Arguments, compiler: Compiler): string {
  const nodes = keywords.children.length > 0 ? [...positional, keywords] : positional;
  return `[${nodes.map((node) => compiler.value(node))}]`;
}
