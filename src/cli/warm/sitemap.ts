import { gunzipSync } from 'node:zlib';
import { SetupError } from '../../app/settings.ts';
import { DepthLimitedParser } from '../../html/index.ts';
import { urlBasePath } from '../../support/index.ts';
import { callServer } from '../server-client.ts';

/** The sitemap paths of core, of SEO plugins, and of core with plain permalinks. */
const DEFAULT_SITEMAPS = ['/wp-sitemap.xml', '/sitemap_index.xml', '/sitemap.xml', '/?sitemap=index'];
const MAX_REDIRECTS = 3;
/** The limit of the sitemap protocol. */
const MAX_SITEMAP_BYTES = 50 * 2 ** 20;

interface Sitemap {
  isIndex: boolean;
  paths: string[];
}

/**
 * The paths of the pages in a server's sitemaps. Sitemaps use the public URL, which may still point to another
 * server, so only the paths are kept and no other host is called.
 */
export async function listSitemapPaths(server: string, sitemapUrl: string | undefined): Promise<string[]> {
  const { origin } = new URL(server);
  const home = urlBasePath(server);
  const seen = new Set<string>();
  const pagesIn = async (path: string): Promise<string[] | undefined> => {
    if (seen.has(path)) return [];
    seen.add(path);
    const sitemap = parseSitemap(await fetchText(origin, path));
    if (!sitemap?.isIndex) return sitemap?.paths;
    const pages: string[][] = [];
    for (const child of sitemap.paths) {
      const found = await pagesIn(child);
      if (found) pages.push(found);
      else console.error(`${child}: no sitemap, though ${path} names it`);
    }
    return pages.flat();
  };

  const robots = sitemapUrl ? '' : await fetchText(origin, `${home}/robots.txt`);
  const robotsSitemaps = [...robots.matchAll(/^sitemap:\s*(\S+)/gim)].map(([, url = '']) => toPath(url));
  // Use all the sitemaps in robots.txt, or else the first default sitemap that has pages.
  for (const group of sitemapUrl
    ? [[toPath(sitemapUrl)]]
    : [robotsSitemaps, ...DEFAULT_SITEMAPS.map((path) => [home + path])]) {
    const found: (string[] | undefined)[] = [];
    for (const path of group) found.push(await pagesIn(path));
    const pages = found.flatMap((paths) => paths ?? []);
    if (pages.length > 0) return [...new Set(pages)];
  }
  if (sitemapUrl) throw new SetupError(`${server} has no sitemap with pages in it at ${sitemapUrl}. Check that path.`);
  throw new SetupError(
    `${server} has no sitemap with pages in it. WordPress makes none while Settings → Reading discourages search engines. If it is elsewhere, name it with --sitemap.`,
  );
}

function toPath(url: string): string {
  const { pathname = '/', search = '' } = URL.parse(url.trim(), 'http://frontend/') ?? {};
  // Without a leading slash, the path would become part of the host name.
  return pathname.replace(/^\/?/, '/') + search;
}

/** Follows redirects. Returns an empty string if the path is not found. */
async function fetchText(origin: string, path: string, redirects = MAX_REDIRECTS): Promise<string> {
  const response = await callServer(origin, path);
  const text = decode(Buffer.from(await response.arrayBuffer()));
  const location = response.headers.get('location');
  if (location && redirects > 0) return fetchText(origin, toPath(location), redirects - 1);
  if (response.status < 500) return response.ok ? text : '';
  throw new SetupError(
    `${origin}${path} answered ${response.status}. Check the server's log, and that WordPress is up.`,
  );
}

/** A `.gz` sitemap is a gzipped file, and not a response that the server has compressed. */
function decode(bytes: Buffer): string {
  const isGzip = bytes[0] === 0x1f && bytes[1] === 0x8b;
  try {
    return new TextDecoder().decode(isGzip ? gunzipSync(bytes, { maxOutputLength: MAX_SITEMAP_BYTES }) : bytes);
  } catch (cause) {
    throw new SetupError('A gzipped sitemap is damaged, or over 50 MB. Make it again.', { cause });
  }
}

function parseSitemap(text: string): Sitemap | undefined {
  const lines = text
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter(Boolean);
  const isPlainText = lines.length > 0 && lines.every((line) => /^https?:\/\/\S+$/.test(line));
  return isPlainText ? { isIndex: false, paths: lines.map(toPath) } : parseXmlSitemap(text);
}

function parseXmlSitemap(xml: string): Sitemap | undefined {
  const openTags: string[] = [];
  const urls: string[] = [];
  let root: string | undefined;
  const handler = {
    onopentagname(name: string) {
      root ??= name;
      if (openTags.push(name) === 3 && name === 'loc') urls.push('');
    },
    ontext(text: string) {
      if (openTags.length === 3 && openTags[2] === 'loc') urls[urls.length - 1] += text;
    },
    onclosetag: () => openTags.pop(),
  };
  new DepthLimitedParser(handler, { xmlMode: true }).end(xml);
  if (root !== 'urlset' && root !== 'sitemapindex') return undefined;
  return { isIndex: root === 'sitemapindex', paths: urls.map(toPath) };
}
