import { whenReady } from '../../support/index.ts';
import type { Compiler } from '../compiler/compiler.ts';
import { type ListNode, type Node, nameOf, splitArguments } from '../compiler/syntax.ts';
import type { Data } from '../environment.ts';
import { Frame } from '../runtime/frame.ts';
import { type CompiledBody, renderBody } from '../runtime/render-generator.ts';
import { MACRO, markSafe, nunjucksRuntime } from '../runtime/values.ts';
import type { Tag } from './tag.ts';

interface MacroNode extends Node {
  readonly name: Node;
  readonly args: ListNode;
  readonly body: Node;
}

interface Signature {
  readonly positional: readonly string[];
  /** The parameters that have a default. */
  readonly keywords: readonly string[];
}

export const macroTag: Tag<MacroNode> = {
  compile(node, compiler) {
    const macro = `${compiler.helper(createMacro)}(frame, ${signatureAndBody(node, compiler)})`;
    return `frame.define(${JSON.stringify(nameOf(node.name))}, ${macro}, true);`;
  },
};

/** The body of a `call` tag, which the macro receives as `caller`. */
export const callerTag: Tag<MacroNode> = {
  compile: (node, compiler) => `${compiler.helper(createCaller)}(frame, ${signatureAndBody(node, compiler)})`,
};

function signatureAndBody(node: MacroNode, compiler: Compiler): string {
  const { positional, keywords } = splitArguments(node.args);
  const pairs = keywords?.children ?? [];
  const signature: Signature = { positional: positional.map(nameOf), keywords: pairs.map(({ key }) => nameOf(key)) };
  // Defaults are evaluated in the body, because they may wait, and may use earlier parameters.
  const defaults = pairs.map(({ key, value }) => {
    const name = JSON.stringify(nameOf(key));
    return `frame.bind(${name}, Object.hasOwn(argument, ${name}) ? argument[${name}] : ${compiler.value(value)});`;
  });
  return `${compiler.helper(signature)}, ${compiler.body([...defaults, compiler.statements(node.body)].join('\n'))}`;
}

function createMacro(definingFrame: Frame, signature: Signature, body: CompiledBody): unknown {
  const owner = definingFrame.instance;
  return callable(definingFrame, signature, body, (caller) => definingFrame.enterMacro(owner, caller));
}

function createCaller(frame: Frame, signature: Signature, body: CompiledBody): unknown {
  const definingFrame = frame.fork();
  return callable(definingFrame, signature, body, (caller) => definingFrame.enterNested(caller));
}

function callable(
  definingFrame: Frame,
  signature: Signature,
  body: CompiledBody,
  enter: (caller: Frame) => Frame,
): unknown {
  const { positional, keywords } = signature;
  const macro = nunjucksRuntime.makeMacro(positional, keywords, function (this: unknown, ...args) {
    // A macro that was passed to a JavaScript function is called without a frame.
    const frame = enter(this instanceof Frame ? this : definingFrame);
    const keywordArgs = (args[positional.length] ?? {}) as Data;
    if (Object.hasOwn(keywordArgs, 'caller')) frame.bind('caller', keywordArgs.caller);
    for (const [index, name] of positional.entries()) frame.bind(name, args[index], true);
    return whenReady(renderBody(frame, body, keywordArgs), markSafe);
  });
  return Object.assign(macro, { [MACRO]: true });
}
