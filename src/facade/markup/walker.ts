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
  /** An item's `<li …>` and its contents. An item at the last level has children that are not `shown`. */
  open: (item: T, children: { exist: boolean; shown: boolean }) => string;
}

/** Nested list items, as WordPress's walkers print them. */
export function renderTreeItems<T extends Node>(items: T[], { depth, listClass, open }: TreeOptions<T>): string {
  const printed = new Set<T>();
  const families = groupByParent(items);
  const print = (root: T, limit: number): string => {
    let html = '';
    depthFirst<{ item: T; level: number } | string>([{ item: root, level: 1 }], (step) => {
      if (typeof step === 'string') {
        html += step;
        return [];
      }
      const { item, level } = step;
      printed.add(item);
      const exist = families.has(item.id);
      html += open(item, { exist, shown: exist && (depth === 0 || level < depth) });
      const family = limit === 0 || level < limit ? (families.get(item.id) ?? []) : [];
      const children = family
        .filter((other) => !printed.has(other))
        .map((child) => ({ item: child, level: level + 1 }));
      return children.length > 0 ? [`\n<ul class="${listClass}">\n`, ...children, '</ul>\n</li>\n'] : ['</li>\n'];
    });
    return html;
  };
  if (depth < 0) return items.map((item) => print(item, 1)).join('');

  // In one branch of a larger tree, the top is wherever the first item is.
  const top = items.some((item) => item.parent === 0) ? 0 : items[0]?.parent;
  const tree = items.filter((item) => item.parent === top).map((item) => print(item, depth));
  // Items whose parent is missing come last, with their siblings beside them.
  const orphans = depth === 0 ? items.filter((item) => !printed.has(item)) : [];
  return [...tree, ...[...groupByParent(orphans).values()].flat().map((item) => print(item, 1))].join('');
}

/** The descendants of `parent`, each followed by its own. */
export function descendantsOf<T extends Node>(parent: number, items: T[]): T[] {
  const families = groupByParent(items);
  const childrenOf = (id: number): T[] => {
    const children = families.get(id) ?? [];
    // A database can hold a circle of parents.
    families.delete(id);
    return children;
  };
  return depthFirst(childrenOf(parent), ({ id }) => childrenOf(id));
}

export function groupByParent<T extends Node>(items: T[]): Map<number, T[]> {
  const families = new Map<number, T[]>();
  for (const item of items) {
    const family = families.get(item.parent);
    if (family) family.push(item);
    else families.set(item.parent, [item]);
  }
  return families;
}
