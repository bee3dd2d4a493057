import { SetupError } from '../../app/settings.ts';
import { DepthLimitedParser } from '../../html/index.ts';
import { urlBasePath } from '../../support/index.ts';
import { callServer } from '../server-client.ts';

/** Core's, SEO plugins', and core's under plain permalinks. */
const USUAL_SITEMAPS = ['/wp-sitemap.xml', '/sitemap_index.xml', '/sitemap.xml', '/?sitemap=index'];
const MOST_REDIRECTS = 3;

interface Sitemap {
  isIndex: boolean;
  paths: string[];
}

/**
 * The paths of the pages in a server's sitemaps. Those name the site's public address, which may be another
 * server's still, so only the path of each is kept and no other host is ever called.
 */
export async function listPages(server: string, given: string | undefined): Promise<string[]> {
  const { origin } = new URL(server);
  const home = urlBasePath(server);
  const read = new Set<string>();
  const pagesIn = async (path: string): Promise<string[] | undefined> => {
    if (read.has(path)) return [];
    read.add(path);
    const sitemap = parseSitemap(await textAt(origin, path));
    if (!sitemap?.isIndex) return sitemap?.paths;
    const pages: string[][] = [];
    for (const part of sitemap.paths) {
      const found = await pagesIn(part);
      if (found) pages.push(found);
      else console.error(`${part}: no sitemap, though ${path} names it`);
    }
    return pages.flat();
  };

  const robots = given ? '' : await textAt(origin, `${home}/robots.txt`);
  const named = [...robots.matchAll(/^sitemap:\s*(\S+)/gim)].map(([, url = '']) => toPath(url));
  // All that robots.txt names, or else the first of the usual ones that exists.
  for (const group of given ? [[toPath(given)]] : [named, ...USUAL_SITEMAPS.map((path) => [home + path])]) {
    const found: (string[] | undefined)[] = [];
    for (const path of group) found.push(await pagesIn(path));
    const pages = found.flatMap((paths) => paths ?? []);
    if (pages.length > 0) return [...new Set(pages)];
  }
  if (given) throw new SetupError(`${server} has no sitemap with pages in it at ${given}. Check that path.`);
  throw new SetupError(
    `${server} has no sitemap with pages in it. WordPress makes none while Settings → Reading discourages search engines. If it is elsewhere, name it with --sitemap.`,
  );
}

function toPath(url: string): string {
  const { pathname = '/', search = '' } = URL.parse(url.trim(), 'http://frontend/') ?? {};
  // Without its slash, a path would become part of the server's name.
  return pathname.replace(/^\/?/, '/') + search;
}

/** Empty where there is nothing. */
async function textAt(origin: string, path: string, redirects = MOST_REDIRECTS): Promise<string> {
  const response = await callServer(origin, path);
  const text = await response.text();
  const location = response.headers.get('location');
  if (location && redirects > 0) return textAt(origin, toPath(location), redirects - 1);
  if (response.status < 500) return response.ok ? text : '';
  throw new SetupError(
    `${origin}${path} answered ${response.status}. Check the server's log, and that WordPress is up.`,
  );
}

function parseSitemap(xml: string): Sitemap | undefined {
  const open: string[] = [];
  const urls: string[] = [];
  let root: string | undefined;
  const handler = {
    onopentagname(name: string) {
      root ??= name;
      if (open.push(name) === 3 && name === 'loc') urls.push('');
    },
    ontext(text: string) {
      if (open.length === 3 && open[2] === 'loc') urls[urls.length - 1] += text;
    },
    onclosetag: () => open.pop(),
  };
  new DepthLimitedParser(handler, { xmlMode: true }).end(xml);
  if (root !== 'urlset' && root !== 'sitemapindex') return undefined;
  return { isIndex: root === 'sitemapindex', paths: urls.map(toPath) };
}
