import { parse as parseSelector, type Selector } from 'css-what';
import { LRUCache } from 'lru-cache';
import { type ChildNode, parse } from 'postcss';

/** A block's class without its `__element` or `--modifier`, as in `wp-block-search`. Three of core's begin otherwise. */
const BLOCK_CLASS = /wp-block-[a-z\d]+(?:-[a-z\d]+)*|wp-lightbox|wp-social-link|blocks-gallery/g;
/** The playlist block's script makes this markup, which is a third of the rules that name no block. */
const PLAYER_CLASS = /^waveform-.*/;
const MAX_CACHED_BYTES = 2 ** 21;

type Condition = (classes: ReadonlySet<string>) => boolean;
type Printer = (classes: ReadonlySet<string>) => string;

/** The classes of the blocks in some HTML. */
export function findBlockClasses(html: string): Set<string> {
  return new Set(html.match(BLOCK_CLASS));
}

/** A stylesheet for all blocks, from which each page gets the rules that can match its own. The rules keep their order. */
export class BlockStyles {
  readonly #known: string[];
  readonly #print: Printer;
  readonly #results = new LRUCache<string, string>({
    maxSize: MAX_CACHED_BYTES,
    sizeCalculation: (css, key) => css.length + key.length + 1,
  });

  constructor(css: string) {
    this.#known = [...findBlockClasses(css)];
    try {
      this.#print = toPrinter(parse(css, { map: false }).nodes);
    } catch {
      // A browser skips what it cannot read, so it gets the whole.
      this.#print = () => css;
    }
  }

  for(classes: ReadonlySet<string>): string {
    const key = this.#known.filter((name) => classes.has(name)).join();
    const css = this.#results.get(key) ?? this.#print(classes);
    this.#results.set(key, css);
    return css;
  }
}

function toPrinter(nodes: ChildNode[]): Printer {
  const printers = nodes.map((node): Printer => {
    if (node.type === 'rule') {
      const selectors = node.selectors.map((text) => ({ text, mayMatch: anyOf(parseSelector(text)) }));
      const body = String(node).slice(node.selector.length);
      if (!String(node).startsWith(node.selector)) return always(String(node));
      return (classes) => {
        const kept = selectors.filter(({ mayMatch }) => mayMatch(classes)).map(({ text }) => text);
        return kept.length > 0 ? kept.join() + body : '';
      };
    }
    if (node.type !== 'atrule' || !node.nodes) return always(node.type === 'comment' ? '' : `${node};`);
    if (!/^(?:media|supports|container)$/.test(node.name)) return always(String(node));
    const [opening, inner] = [`@${node.name} ${node.params}`, toPrinter(node.nodes)];
    return (classes) => inner(classes).replace(/^.+$/s, (rules) => `${opening}{${rules}}`);
  });
  return (classes) => printers.map((print) => print(classes)).join('');
}

function always(text: string): Printer {
  return () => text;
}

function anyOf(alternatives: Selector[][]): Condition {
  const conditions = alternatives.map((parts) => parts.flatMap(toCondition));
  return (classes) => conditions.some((all) => all.every((holds) => holds(classes)));
}

/** Scripts may add any other class later, so only a block's own is a reason to leave a rule out. */
function toCondition(part: Selector): Condition | [] {
  if (part.type === 'pseudo' && /^(?:is|where|has)$/.test(part.name) && Array.isArray(part.data))
    return anyOf(part.data);
  const isClass = part.type === 'attribute' && part.name === 'class' && part.action === 'element';
  const [name] = (isClass && part.value.replace(PLAYER_CLASS, 'wp-block-playlist').match(BLOCK_CLASS)) || [];
  return name ? (classes) => classes.has(name) : [];
}
