/** Each node, followed by its descendants. `childrenOf` is called in that order. No depth overflows the call stack. */
export function depthFirst<T>(roots: readonly T[], childrenOf: (node: T) => readonly T[]): T[] {
  const nodes: T[] = [];
  const waiting = roots.toReversed();
  while (waiting.length > 0) {
    const node = waiting.pop() as T;
    nodes.push(node);
    for (const child of childrenOf(node).toReversed()) waiting.push(child);
  }
  return nodes;
}
