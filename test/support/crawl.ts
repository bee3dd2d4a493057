import { Parser } from 'htmlparser2';

interface Crawl {
  fetch(url: string): Promise<Response>;
  frontend: string;
  backend: string;
  from: string[];
  /** How many addresses to visit. The links on those are all checked for leading to the backend. */
  most?: number;
}

const BACKEND_FILE = /\/wp-(?:content|includes|admin)\/|\/wp-login\.php/;
/** The pages of Query Loop blocks combine without end. */
const ENDLESS = /[?&]query-\d+-page=/;
const ONCE = ['title', 'description', 'canonical', 'og:title', 'og:description', 'og:url', 'og:type'];

/** The addresses in a page, feed or sitemap, and how many of each tag its head has. */
export function read(text: string, isXml = false) {
  const links: string[] = [];
  const head: Record<string, string[]> = {};
  const open: string[] = [];
  const note = (key: string, value: string) => {
    head[key] = [...(head[key] ?? []), value];
  };
  let inside = '';
  new Parser(
    {
      onopentag(name, attributes) {
        open.push(name);
        inside = '';
        const { href, src, srcset, rel, property, content } = attributes;
        const candidates = srcset?.split(', ').map((candidate) => candidate.split(' ')[0]) ?? [];
        if (!/dns-prefetch|preconnect/.test(rel)) links.push(...[href, src, ...candidates].filter(Boolean));
        if (name === 'meta') note(property ?? attributes.name, content);
        if (name === 'link') note(rel, href);
      },
      ontext(chunk) {
        inside += chunk;
      },
      onclosetag(name) {
        open.pop();
        if (name === 'title' && !open.includes('svg')) note('title', inside);
        if (isXml && /^(loc|link|comments|wfw:commentRss)$/.test(name) && inside) links.push(inside.trim());
        if (isXml && /^content(:encoded)?$/.test(name)) links.push(...read(inside).links);
      },
    },
    { xmlMode: isXml },
  ).end(text);
  const stylesheet = isXml && /<\?xml-stylesheet[^>]*href="([^"]+)"/.exec(text)?.[1];
  return { links: stylesheet ? [...links, stylesheet] : links, head };
}

/** Follows every link on the two sites, and lists what a crawler would complain of. Other hosts are left alone. */
export async function crawl({ fetch, frontend, backend, from, most = Infinity }: Crawl) {
  const problems: string[] = [];
  const referrers = new Map(from.map((path) => [frontend + path, 'the start']));
  const follow = (link: string, base: string) => {
    const url = URL.parse(link, base)?.href.replace(/#.*/, '') ?? '';
    const isOnBackend = url.startsWith(`${backend}/`);
    if (isOnBackend && !BACKEND_FILE.test(url)) problems.push(`${base} links to ${url}`);
    else if (
      (isOnBackend || url.startsWith(`${frontend}/`)) &&
      !referrers.has(url) &&
      !ENDLESS.test(url) &&
      referrers.size < most
    ) {
      referrers.set(url, base);
    }
  };
  for (const [url, referrer] of referrers) {
    const response = await fetch(url);
    const [text, type, location] = [
      await response.text(),
      ...['content-type', 'location'].map((name) => response.headers.get(name)),
    ];
    if (response.status >= 400) problems.push(`${response.status} for ${url}, from ${referrer}`);
    if (!url.startsWith(frontend)) continue;
    if (location) follow(location, url);
    if (response.status !== 200 || !/html|xml/.test(type) || url.endsWith('.xsl')) continue;

    const isXml = !type.includes('html');
    const { links, head } = read(text, isXml);
    for (const link of links) follow(link, url);
    const miscounted = isXml || url.includes('embed') ? [] : ONCE.filter((key) => head[key]?.length !== 1);
    if (miscounted.length > 0) problems.push(`${url} has not one ${miscounted.join(', ')}`);
    if (!isXml && head.canonical) follow(head.canonical[0], url);
  }
  return { problems, visited: [...referrers.keys()] };
}
