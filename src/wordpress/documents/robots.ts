import type { Links } from '../links.ts';

/** Moves the sitemaps that a robots.txt names, and its rules too, where the two sites are in different folders. */
export function rewriteRobots(text: string, links: Links, folders: { from: string; to: string }): string {
  return text
    .replace(/^([ \t]*sitemap[ \t]*:[ \t]*)(\S+)/gim, (_, field, url) => field + links.toFrontend(url))
    .replace(/^([ \t]*(?:dis)?allow[ \t]*:[ \t]*)(\/\S*)/gim, (line, field, path) =>
      path.startsWith(`${folders.from}/`) ? field + folders.to + path.slice(folders.from.length) : line,
    );
}
