import { type Awaitable, isPromise } from '../../support/index.ts';
import { type ListNode, type Node, nameOf } from '../compiler/syntax.ts';
import type { Data } from '../environment.ts';
import type { Frame } from '../runtime/frame.ts';
import { toIterable } from '../runtime/php-semantics.ts';
import { LOOP_BODY } from './control-flow-tags.ts';
import type { Tag } from './tag.ts';

interface Loop {
  readonly depth: number;
}

interface ForNode extends Node {
  readonly name: Node;
  readonly arr: Node;
  readonly body: Node;
  readonly else_: Node | null;
}

/** The label of the loop whose body is `depth` tags deep, for `break` and `continue`. */
export function loopLabel(depth: number): string {
  return `loop${depth}`;
}

export const forTag: Tag<ForNode> = {
  compile(node, compiler) {
    const unpacks = node.name.typename === 'Array';
    const bind = (name: Node, value: string) => `frame.bind(${JSON.stringify(nameOf(name))}, ${value}, true);`;
    const bindings = unpacks
      ? (node.name as ListNode).children.map((name, part) => bind(name, compiler.wait(`items[index][${part}]`, node)))
      : [bind(node.name, 'items[index]')];

    const value = compiler.value(node.arr);
    const subject = compiler.compilerOptions.isPhp && !unpacks ? `${compiler.helper(toIterable)}(${value})` : value;

    return `{
      const items = ${compiler.wait(`${compiler.helper(itemsOf)}(${subject}, ${unpacks})`, node)};
      const length = items.length;
      const parent = ${compiler.helper(enclosingLoop)}(frame);
      frame.openLoop();
      ${loopLabel(compiler.enclosingTags().length + 1)}: for (let index = 0; index < items.length; index++) {
        frame.bind("loop", ${compiler.helper(loopVariable)}(index, length, parent));
        ${bindings.join('\n')}
        ${compiler.within(LOOP_BODY, () => compiler.statements(node.body))}
      }
      if (!length) {
        ${compiler.statements(node.else_)}
      }
      frame.closeLoop();
    }`;
  },
};

/** Awaits items that are promises first, so that template tags find a `post` in scope and not a promise. */
function itemsOf(subject: unknown, unpacks: boolean): Awaitable<ArrayLike<unknown>> {
  if (!subject) return [];
  if (typeof subject === 'object' && Symbol.iterator in subject) {
    const items = Array.isArray(subject) ? subject : Array.from(subject as Iterable<unknown>);
    return items.some(isPromise) ? Promise.all(items) : items;
  }
  // With one loop variable Nunjucks uses `length`, so a string gives its characters and a dictionary nothing.
  if (!unpacks) return subject as ArrayLike<unknown>;

  const entries: [string, unknown][] = [];
  for (const key in subject as Data) entries.push([key, (subject as Data)[key]]);
  return entries;
}

function enclosingLoop(frame: Frame): Loop | undefined {
  const loop = frame.find('loop') as Partial<Loop> | null | undefined;
  return typeof loop?.depth === 'number' ? (loop as Loop) : undefined;
}

/** A new object for each iteration, because an include may read it after the loop has continued. */
function loopVariable(index: number, length: number, parent: Loop | undefined) {
  return {
    index: index + 1,
    index0: index,
    revindex: length - index,
    revindex0: length - index - 1,
    first: index === 0,
    last: index === length - 1,
    length,
    depth: (parent?.depth ?? 0) + 1,
    parent,
  };
}
