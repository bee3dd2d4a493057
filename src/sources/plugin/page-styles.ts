import { escapeUTF8 } from 'entities';
import { LRUCache } from 'lru-cache';
import { BlockStyles, findBlockClasses, toInlineCss } from '../../css/index.ts';
import { type HtmlElement, HtmlWithPreencodedChunks, topLevelElements } from '../../html/index.ts';
import type { LinkRewriter } from '../../links/index.ts';
import { isOutage, WordPressError } from '../../rest/index.ts';
import {
  type Awaitable,
  allReady,
  isPromise,
  memoizeByObject,
  memoizeByString,
  whenReady,
} from '../../support/index.ts';
import type { PageTransform, StyleOptions, WordPress } from '../../wordpress/index.ts';
import type { PhpPageOutput } from './types.ts';

/** These have rules for every block, whether or not the page has it. */
const FOR_ALL_BLOCKS = /^(?:wp-block-library(?:-theme)?(?:-rtl)?|global-styles-inline)-css$/;
/** Any other attribute is there for a script, or for a check by the browser. */
const PLAIN_ATTRIBUTE = /^(?:rel|id|href|media|type)$/;
const STYLE_ELEMENT =
  /<link rel='stylesheet' id='([^']+?)(?:-rtl)?-css'[^>]*>|<style id=['"]([^'"]+)-inline-css['"].*?<\/style>/gs;
const RETRY_MILLISECONDS = 60_000;
const MAX_FILE_BYTES = 2 ** 19;

const blockStylesByCss = new LRUCache<string, BlockStyles>({ max: 8 });

const stylesInHead = memoizeByObject(({ head }: PhpPageOutput) =>
  topLevelElements(head).filter(
    ({ name, attributes }) =>
      (name === 'style' ? FOR_ALL_BLOCKS.test(attributes.id ?? '') : attributes.rel === 'stylesheet') &&
      Object.keys(attributes).every((attribute) => PLAIN_ATTRIBUTE.test(attribute)),
  ),
);

/** Puts WordPress's stylesheets into the page itself, so that a browser can paint without further requests. */
export class PageStyles {
  readonly #wordpress: WordPress;
  readonly #pathOf: (href: string) => string;
  readonly #blockHandles: Set<string>;

  /** @param blockHandles The stylesheets of plugins' blocks. */
  constructor(wordpress: WordPress, links: LinkRewriter, blockHandles: string[]) {
    this.#wordpress = wordpress;
    // Only its version tells when a file has changed.
    this.#pathOf = memoizeByString((href) => {
      const path = links.pathOnHost(href) ?? '';
      return /\.css\?(?:.*&)?ver=/.test(path) ? path : '';
    });
    this.#blockHandles = new Set(blockHandles);
  }

  /** Fetches the files, for use when the page is finished. */
  prepare(php: PhpPageOutput, options: StyleOptions): Awaitable<PageTransform> {
    const elements = stylesInHead(php).filter(
      (element) => isTrimmed(element, options) || (Number(options.inline) > 0 && element.name === 'link'),
    );
    const reading = elements.map(({ name, content, attributes }) =>
      name === 'style' ? content : this.#read(attributes.href ?? ''),
    );
    return whenReady(allReady(reading), (texts) => ({
      inputs: [php.head, this.#blockHandles, ...texts],
      apply: (html) => withInlineStyles(this.#withBlockStylesInHead(html), elements, texts, options),
    }));
  }

  /** Empty for a file that must stay a link. */
  #read(href: string): Awaitable<string> {
    const path = this.#pathOf(href);
    if (!path) return '';
    const css = this.#wordpress.remember(`stylesheet:${href}`, async ({ client, links }) => {
      const { status, headers, body } = await client.host.request(path, {}, 'files');
      if (status >= 429)
        throw new WordPressError(`WordPress answered ${path} with ${status}.`, { code: 'front_end_failed', status });
      const isCss = status === 200 && headers['content-type']?.startsWith('text/css') && body.length <= MAX_FILE_BYTES;
      return (isCss && toInlineCss(links.rewriteCode(body.toString()), href)) || '';
    });
    const { collector } = this.#wordpress.cache;
    const keepLink = (error: unknown) => {
      if (!isOutage(error)) throw error;
      collector?.add({ tags: [], expires: Date.now() + RETRY_MILLISECONDS });
      return '';
    };
    return isPromise(css) ? css.catch(keepLink) : css;
  }

  /** A block enqueues its stylesheet as it renders, after the head. It belongs before the theme's own. */
  #withBlockStylesInHead(html: string): string {
    const headEnd = this.#blockHandles.size > 0 ? html.indexOf('</head>') : -1;
    if (headEnd < 0) return html;
    let moved = '';
    const body = html.slice(headEnd).replace(STYLE_ELEMENT, (element, linked, inline) => {
      if (!this.#blockHandles.has(linked ?? inline)) return element;
      moved += `${element}\n`;
      return '';
    });
    if (!moved) return html;
    const library = [...html.slice(0, headEnd).matchAll(STYLE_ELEMENT)].findLast(([, linked, inline]) =>
      /^(?:wp-block-library|classic-theme-styles)/.test(linked ?? inline ?? ''),
    );
    const at = library ? library.index + library[0].length : headEnd;
    return html.slice(0, at) + moved + html.slice(at, headEnd) + body;
  }
}

function isTrimmed({ attributes }: HtmlElement, { allBlocks }: StyleOptions): boolean {
  return !allBlocks && FOR_ALL_BLOCKS.test(attributes.id ?? '');
}

/** @param texts The CSS of each element. */
function withInlineStyles(
  html: string,
  elements: HtmlElement[],
  texts: string[],
  options: StyleOptions,
): HtmlWithPreencodedChunks {
  const patched = new HtmlWithPreencodedChunks(html);
  let position = 0;
  let classes: Set<string> | undefined;
  for (const [at, element] of elements.entries()) {
    const css = texts[at];
    if (!css || !(isTrimmed(element, options) || css.length <= (options.inline ?? 0))) continue;
    const start = findElement(html, element, position);
    if (start < 0) continue;
    classes ??= findBlockClasses(html.slice(html.indexOf('<body') + 1));
    const text = isTrimmed(element, options) ? blockStylesOf(css).for(classes) : css;
    position = start + element.html.length;
    patched.replace(start, position, styleTag(element), text, '</style>');
  }
  return patched;
}

/** A search for a long text is slow, so this looks for the element's first tag. */
function findElement(html: string, element: HtmlElement, from: number): number {
  const start = html.indexOf(element.html.slice(0, element.html.indexOf('>')), from);
  return start >= 0 && html.slice(start, start + element.html.length) === element.html ? start : -1;
}

function blockStylesOf(css: string): BlockStyles {
  const styles = blockStylesByCss.get(css) ?? new BlockStyles(css);
  blockStylesByCss.set(css, styles);
  return styles;
}

const styleTag = memoizeByObject(({ attributes: { id, media } }: HtmlElement) => {
  const attribute = (name: string, value: string | undefined) =>
    value && value !== 'all' ? ` ${name}="${escapeUTF8(value)}"` : '';
  return `<style${attribute('id', id)}${attribute('media', media)}>`;
});
