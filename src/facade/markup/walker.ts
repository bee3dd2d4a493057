import { depthFirst } from '../../support/index.ts';

interface Node {
  id: number;
  parent: number;
}

interface TreeOptions<T> {
  /** 0 for all levels, -1 for a flat list. */
  depth: number;
  /** The class of a nested `<ul>`. */
  listClass: string;
  /** Renders an item's `<li …>` and its contents. At the maximum depth, children can `exist` but are not `shown`. */
  open: (item: T, children: { exist: boolean; shown: boolean }) => string;
}

/** Nested list items, as WordPress's walkers print them. */
export function renderTreeItems<T extends Node>(items: T[], { depth, listClass, open }: TreeOptions<T>): string {
  const printed = new Set<T>();
  const childrenByParent = groupByParent(items);
  const print = (root: T, limit: number): string => {
    let html = '';
    depthFirst<{ item: T; level: number } | string>([{ item: root, level: 1 }], (step) => {
      if (typeof step === 'string') {
        html += step;
        return [];
      }
      const { item, level } = step;
      printed.add(item);
      const exist = childrenByParent.has(item.id);
      html += open(item, { exist, shown: exist && (depth === 0 || level < depth) });
      const siblings = limit === 0 || level < limit ? (childrenByParent.get(item.id) ?? []) : [];
      const children = siblings
        .filter((other) => !printed.has(other))
        .map((child) => ({ item: child, level: level + 1 }));
      return children.length > 0 ? [`\n<ul class="${listClass}">\n`, ...children, '</ul>\n</li>\n'] : ['</li>\n'];
    });
    return html;
  };
  if (depth < 0) return items.map((item) => print(item, 1)).join('');

  // If the items are one branch of a larger tree, the first item's level is the top level.
  const top = items.some((item) => item.parent === 0) ? 0 : items[0]?.parent;
  const tree = items.filter((item) => item.parent === top).map((item) => print(item, depth));
  // Items whose parent is missing come last, grouped by parent.
  const orphans = depth === 0 ? items.filter((item) => !printed.has(item)) : [];
  return [...tree, ...[...groupByParent(orphans).values()].flat().map((item) => print(item, 1))].join('');
}

/** The descendants of `parent`, depth first. */
export function descendantsOf<T extends Node>(parent: number, items: T[]): T[] {
  const childrenByParent = groupByParent(items);
  const childrenOf = (id: number): T[] => {
    const children = childrenByParent.get(id) ?? [];
    // Guards against a cycle of parents in the database.
    childrenByParent.delete(id);
    return children;
  };
  return depthFirst(childrenOf(parent), ({ id }) => childrenOf(id));
}

export function groupByParent<T extends Node>(items: T[]): Map<number, T[]> {
  const childrenByParent = new Map<number, T[]>();
  for (const item of items) {
    const siblings = childrenByParent.get(item.parent);
    if (siblings) siblings.push(item);
    else childrenByParent.set(item.parent, [item]);
  }
  return childrenByParent;
}
