import { findElements, type HtmlElement, RangeReplacer, topLevelElements } from '../html/index.ts';

/** An element of the page, and what is to be printed around it or in its place. */
interface Slot {
  element: HtmlElement;
  before: string[];
  html: string;
  after: string[];
}

/** Adds what calls, sidebars and listed posts enqueued to the end of a page's body, unless the page already has it. */
export function withFooterAssets(html: string, assets: readonly string[]): string {
  const inPage = findElements(html, (name) => ['script', 'style', 'link'].includes(name)).map(toSlot);
  const byId = new Map(inPage.map((slot) => [slot.element.attributes.id, slot]));
  const added: Slot[] = [];
  const elements = assets.flatMap(topLevelElements);
  const isInline = ({ attributes }: HtmlElement) => 'data-before' in attributes || 'data-after' in attributes;

  for (const element of elements.filter((one) => !isInline(one))) {
    const { id, type } = element.attributes;
    const same = id === undefined ? undefined : byId.get(id);
    if (same) {
      if (type === 'importmap' || type === 'application/json') same.html = mergeJsonElements(same.html, element);
    } else if (!html.includes(element.html)) {
      const slot = toSlot(element);
      byId.set(id, slot);
      added.push(slot);
    }
  }
  for (const element of elements.filter((one) => isInline(one) && !html.includes(one.content.trim()))) {
    const { 'data-before': before, 'data-after': after } = element.attributes;
    const anchor = byId.get(before ?? after);
    if (anchor) anchor[before ? 'before' : 'after'].push(element.html);
    else added.push(toSlot(element));
  }

  // Some browsers ignore an import map that follows a module.
  const importMap = added.find(({ element }) => element.attributes.type === 'importmap');
  const firstModule = [...inPage, ...added].find(({ element: { attributes } }) => attributes.type === 'module');
  if (importMap && firstModule) firstModule.before.push(...added.splice(added.indexOf(importMap), 1).map(print));

  const patcher = new RangeReplacer(html);
  for (const slot of inPage) patcher.replace(slot.element.start, slot.element.end, print(slot));
  const page = patcher.result;
  const end = page.includes('</body>') ? page.lastIndexOf('</body>') : page.length;
  return page.slice(0, end) + added.map(print).join('\n') + page.slice(end);
}

function toSlot(element: HtmlElement): Slot {
  return { element, before: [], html: element.html, after: [] };
}

function print({ before, html, after }: Slot): string {
  return [...before, html, ...after].join('\n');
}

/** A page has one import map, and one element for each script module's data. */
function mergeJsonElements(html: string, addition: HtmlElement): string {
  const content = topLevelElements(html)[0]?.content ?? '';
  try {
    const merged = JSON.stringify(mergeObjects(JSON.parse(content), JSON.parse(addition.content)));
    return html.replace(content, () => merged.replaceAll('<', '\\u003c'));
  } catch {
    return html;
  }
}

function mergeObjects(kept: unknown, added: unknown): unknown {
  if (!isObject(kept) || !isObject(added)) return kept === undefined ? added : kept;
  const keys = Object.keys({ ...kept, ...added });
  return Object.fromEntries(keys.map((key) => [key, mergeObjects(kept[key], added[key])]));
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
