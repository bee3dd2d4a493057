/** Rewrites the paths in a robots.txt, for when WordPress and the frontend are in different folders. */
export function rewriteRobotsTxt(text: string, folders: { from: string; to: string }): string {
  return text.replace(/^([ \t]*(?:dis)?allow[ \t]*:[ \t]*)(\/\S*)/gim, (line, field, path) =>
    path.startsWith(`${folders.from}/`) ? field + folders.to + path.slice(folders.from.length) : line,
  );
}
