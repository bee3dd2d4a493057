import { escapeHtml, type Html, Markup, markup } from '../view/index.ts';

/** A file that an entry needs. `href` is a path below public/ as a manifest has it, or a full URL. */
export interface BundleFile {
  kind: 'style' | 'preload' | 'module' | 'script';
  href: string;
}

/** The HTML tags of a bundle. `css` has only the stylesheets, and `js` only the scripts. */
export type Bundle = Markup & { css: Html; js: Html };

const STYLE = /\.(css|less|sass|scss|styl|stylus|pcss|postcss)(\?|$)/;

const TAGS: Record<BundleFile['kind'], (url: string) => string> = {
  style: (url) => `<link rel="stylesheet" href="${url}">`,
  preload: (url) => `<link rel="modulepreload" href="${url}">`,
  module: (url) => `<script type="module" src="${url}"></script>`,
  script: (url) => `<script defer src="${url}"></script>`,
};

/** @param defaultKind The kind to use unless the file's extension implies another. */
export function toBundleFile(href: string, script: 'module' | 'script'): BundleFile {
  if (STYLE.test(href)) return { kind: 'style', href };
  return { kind: /\.mjs(\?|$)/.test(href) ? 'module' : script, href };
}

/** Each tag appears once, however many entries share it. */
export function toBundle(resources: BundleFile[], urlOf: (resource: BundleFile) => string): Bundle {
  const tagsOf = (...kinds: BundleFile['kind'][]) =>
    resources.filter(({ kind }) => kinds.includes(kind)).map((one) => TAGS[one.kind](escapeHtml(urlOf(one))));
  const css = [...new Set(tagsOf('style'))];
  const js = [...new Set([...tagsOf('preload'), ...tagsOf('module', 'script')])];
  return Object.assign(new Markup([...css, ...js].join('\n')), {
    css: markup(css.join('\n')),
    js: markup(js.join('\n')),
  });
}
