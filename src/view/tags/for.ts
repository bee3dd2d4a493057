import { type Awaitable, isPromise } from '../awaitable.ts';
import { type ListNode, type Node, nameOf } from '../compiler/syntax.ts';
import type { Data } from '../host.ts';
import type { Tag } from './tag.ts';

interface ForNode extends Node {
  readonly name: Node;
  readonly arr: Node;
  readonly body: Node;
  readonly else_: Node | null;
}

export const forTag: Tag<ForNode> = {
  compile(node, compiler) {
    const unpacks = node.name.typename === 'Array';
    const bind = (name: Node, value: string) => `frame.bind(${JSON.stringify(nameOf(name))}, ${value}, true);`;
    const bindings = unpacks
      ? (node.name as ListNode).children.map((name, part) => bind(name, compiler.wait(`items[index][${part}]`, node)))
      : [bind(node.name, 'items[index]')];

    return `{
      const items = ${compiler.wait(`${compiler.helper(itemsOf)}(${compiler.value(node.arr)}, ${unpacks})`, node)};
      const length = items.length;
      frame.openLoop();
      for (let index = 0; index < items.length; index++) {
        frame.bind("loop", ${compiler.helper(loopVariable)}(index, length));
        ${bindings.join('\n')}
        ${compiler.statements(node.body)}
      }
      if (!length) {
        ${compiler.statements(node.else_)}
      }
      frame.closeLoop();
    }`;
  },
};

/** Items that are promises are waited for first, so that the host finds a `post` in scope and not a promise of one. */
function itemsOf(subject: unknown, unpacks: boolean): Awaitable<ArrayLike<unknown>> {
  if (!subject) return [];
  if (typeof subject === 'object' && Symbol.iterator in subject) {
    const items = Array.isArray(subject) ? subject : Array.from(subject as Iterable<unknown>);
    return items.some(isPromise) ? Promise.all(items) : items;
  }
  // With one loop variable Nunjucks goes by `length`, so a string gives its characters and a dictionary nothing.
  if (!unpacks) return subject as ArrayLike<unknown>;

  const entries: [string, unknown][] = [];
  for (const key in subject as Data) entries.push([key, (subject as Data)[key]]);
  return entries;
}

/** A new object each time round, since an include may read it after the loop has moved on. */
function loopVariable(index: number, length: number) {
  return {
    index: index + 1,
    index0: index,
    revindex: length - index,
    revindex0: length - index - 1,
    first: index === 0,
    last: index === length - 1,
    length,
  };
}
