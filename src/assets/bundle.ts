import { escapeHtml, type Html, Markup, markup } from '../view/index.ts';

/** A file that an entry needs. `href` is a path below public/ as a manifest has it, or a full URL. */
export interface BundleFile {
  kind: 'style' | 'preload' | 'module' | 'script';
  href: string;
}

/** The HTML tags of a bundle. `css` has only the stylesheets, and `js` only the scripts. */
export type Bundle = Markup & { css: Html; js: Html };

const [STYLE_TAG_START, STYLE_TAG_END] = ['<link rel="stylesheet" href="', '">'];

const STYLE = /\.(css|less|sass|scss|styl|stylus|pcss|postcss)(\?|$)/;

const TAGS: Record<BundleFile['kind'], (url: string) => string> = {
  style: (url) => STYLE_TAG_START + url + STYLE_TAG_END,
  preload: (url) => `<link rel="modulepreload" href="${url}">`,
  module: (url) => `<script type="module" src="${url}"></script>`,
  script: (url) => `<script defer src="${url}"></script>`,
};

/** Finds the tags that a bundle prints for stylesheets. A pattern would take twice as long over a whole page. */
export function findStyleTags(html: string): { url: string; start: number; end: number }[] {
  const found = [];
  for (let start = html.indexOf(STYLE_TAG_START); start >= 0; start = html.indexOf(STYLE_TAG_START, start + 1)) {
    const from = start + STYLE_TAG_START.length;
    const to = html.indexOf('"', from);
    if (to >= 0 && html.startsWith(STYLE_TAG_END, to))
      found.push({ url: html.slice(from, to), start, end: to + STYLE_TAG_END.length });
  }
  return found;
}

/** @param defaultKind The kind to use unless the file's extension implies another. */
export function toBundleFile(href: string, defaultKind: 'module' | 'script'): BundleFile {
  if (STYLE.test(href)) return { kind: 'style', href };
  return { kind: /\.mjs(\?|$)/.test(href) ? 'module' : defaultKind, href };
}

/** Each tag appears once, however many entries share it. */
export function toBundle(files: BundleFile[], urlOf: (file: BundleFile) => string): Bundle {
  const tagOf = (file: BundleFile) => TAGS[file.kind](escapeHtml(urlOf(file)));
  const tagsOf = (...kinds: BundleFile['kind'][]) => files.filter(({ kind }) => kinds.includes(kind)).map(tagOf);
  const css = [...new Set(tagsOf('style'))];
  const js = [...new Set([...tagsOf('preload'), ...tagsOf('module', 'script')])];
  return Object.assign(new Markup([...css, ...js].join('\n')), {
    css: markup(css.join('\n')),
    js: markup(js.join('\n')),
  });
}
