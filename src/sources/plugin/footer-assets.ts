import { DepthLimitedParser } from '../../html/index.ts';

const ASSET_TAGS = new Set(['script', 'style', 'link']);

/** The scripts and styles in `footer` that the page's own footer lacks, in order. */
export function addedFooterAssets(footer: string, pageFooter: string): string[] {
  const known = assetsIn(pageFooter);
  return [...assetsIn(footer)].filter(([key]) => !known.has(key)).map(([, html]) => html);
}

/** Each element's markup, by its id if it has one. */
function assetsIn(html: string): Map<string, string> {
  const assets = new Map<string, string>();
  let open: { start: number; id: string | undefined } | undefined;
  const parser: DepthLimitedParser = new DepthLimitedParser({
    onopentag(name, { id }) {
      if (ASSET_TAGS.has(name)) open = { start: parser.startIndex, id };
    },
    onclosetag(name) {
      if (!open || !ASSET_TAGS.has(name)) return;
      const markup = html.slice(open.start, parser.endIndex + 1);
      assets.set(open.id ?? markup, markup);
      open = undefined;
    },
  });
  parser.end(html);
  return assets;
}
