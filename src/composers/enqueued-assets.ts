/** Adds the scripts and styles that calls enqueued to the end of a page's body, unless the page already has them. */
export function withFooterAssets(html: string, assets: readonly string[]): string {
  const ids = new Set(Array.from(html.matchAll(/<(?:script|style|link)\b[^<>]*?\sid=["']([^"'<>]+)/g), ([, id]) => id));
  const missing = assets.filter((asset) => {
    const id = /^<[^>]*?\sid=["']([^"'<>]+)/.exec(asset)?.[1];
    return id === undefined || (!ids.has(id) && ids.add(id));
  });
  const end = html.lastIndexOf('</body>');
  return end < 0 ? html + missing.join('\n') : html.slice(0, end) + missing.join('\n') + html.slice(end);
}
