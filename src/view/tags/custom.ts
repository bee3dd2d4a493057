import { whenReady } from '../../support/index.ts';
import { type Arguments, type ArgumentsNode, argumentList, parseArguments, parseBody } from '../compiler/arguments.ts';
import type { Compiler } from '../compiler/compiler.ts';
import type { Parser } from '../compiler/parser.ts';
import { type ListNode, lineOf, type Node } from '../compiler/syntax.ts';
import type { BlockCallback, Callback } from '../environment.ts';
import { Markup } from '../markup.ts';
import type { Frame } from '../runtime/frame.ts';
import { type CompiledBody, renderNested } from '../runtime/render-generator.ts';
import type { Tag } from './tag.ts';

/** A tag that a theme has added. */
export type CustomTag =
  | { readonly typename: 'InlineTag' | 'Conditional'; readonly name: string; readonly callback: Callback }
  | { readonly typename: 'BlockTag'; readonly name: string; readonly callback: BlockCallback };

type CustomNode = CustomTag & ArgumentsNode & { readonly else_?: Node };

export function parseCustom(parser: Parser, lineno: number, tag: CustomTag): CustomNode {
  const node = { ...tag, lineno, args: withoutParentheses(parseArguments(parser, tag.name, lineno)) };
  if (tag.typename === 'InlineTag') return node;
  if (tag.typename === 'BlockTag') return { ...node, body: parseBody(parser, tag.name) };

  const body = parser.parseUntilBlocks('else', `end${tag.name}`);
  const hasElse = parser.peekToken()?.value === 'else';
  parser.advanceAfterBlockEnd();
  return hasElse ? { ...node, body, else_: parseBody(parser, tag.name) } : { ...node, body };
}

export const inlineTag: Tag<CustomNode> = {
  compile: (node, compiler) => `output.print(frame, ${callOf(node, compiler)});`,
};

export const conditionalTag: Tag<CustomNode> = {
  compile: (node, compiler) => `if (${compiler.wait(callOf(node, compiler), node)}) {
    ${compiler.statements(node.body)}
  } else {
    ${compiler.statements(node.else_)}
  }`,
};

export const customBlockTag: Tag<CustomNode> = {
  compile(node, compiler) {
    const body = compiler.body(compiler.statements(node.body));
    return `output.print(frame, ${compiler.helper(callWithBody)}(${operandsOf(node, compiler)}, ${body}));`;
  },
};

/** Accepts Blade's style: `{% price(3, "EUR") %}` means `{% price 3, "EUR" %}`. */
function withoutParentheses(args: Arguments): Arguments {
  const [only, ...others] = args.positional;
  return only?.typename === 'Group' && others.length === 0
    ? { ...args, positional: (only as ListNode).children }
    : args;
}

function callOf(node: CustomNode, compiler: Compiler): string {
  return `${compiler.helper(callTag)}(${operandsOf(node, compiler)})`;
}

function operandsOf(node: CustomNode, compiler: Compiler): string {
  return `frame, ${lineOf(node)}, ${compiler.helper(node.callback)}, ${argumentList(node.args, compiler)}`;
}

function callTag(frame: Frame, line: number, callback: Callback, args: unknown[]): unknown {
  frame.line = line;
  return callback(...args);
}

function callWithBody(
  frame: Frame,
  line: number,
  callback: BlockCallback,
  args: unknown[],
  body: CompiledBody,
): unknown {
  frame.line = line;
  return whenReady(renderNested(frame, body), (html) => callback(new Markup(html), ...args));
}
