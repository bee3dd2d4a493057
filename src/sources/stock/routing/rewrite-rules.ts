import { customPostTypes, type QueryVars } from '../../../query/index.ts';
import { datePermastruct, indexPhpPrefix, joinSegments, rewriteTagsIn, type Site } from '../../../records/index.ts';
import { memoizeByObject, memoizeByString, pathSegments, percentDecode } from '../../../support/index.ts';

type Candidates = readonly (readonly Readonly<QueryVars>[])[];

const REWRITE_TAG_PATTERNS: Record<string, string> = {
  '%year%': '(?<year>\\d{4})',
  '%monthnum%': '(?<monthnum>\\d{1,2})',
  '%day%': '(?<day>\\d{1,2})',
  '%post_id%': '(?<p>\\d+)',
  '%postname%': '(?<name>[^/]+)',
  '%category%': '.+?',
};

/**
 * Guesses the query variables of a path, likeliest first. This replaces WordPress's rewrite rules, which REST does not
 * give, so a guess counts only if it finds something whose permalink is this path. The members of an inner list are
 * equally likely, and are tried together.
 */
export function guessQueryVars(path: string, site: Site): Candidates {
  return guesserFor(site)(path);
}

const guesserFor = memoizeByObject((site: Site) => memoizeByString((path) => guess(path, site)));

function guess(path: string, site: Site): Candidates {
  if (!site.permalinks.structure) return /^\/(index\.php)?$/.test(path) ? [[{}]] : [];
  if (lacksIndexPhp(path, site)) return [];

  const [, rest = '', paged, cpage] =
    /^(.*?)(?:(?:^|\/)page\/?(\d+)|(?:^|\/)comment-page-(\d+))?$/s.exec(withoutIndexPhp(path)) ?? [];
  const paging = { ...(paged ? { paged } : {}), ...(cpage ? { cpage } : {}) };
  if (rest === '') return [[paging]];

  const singular = readSingular(rest, site);
  const dates = readDate(rest, site);
  // If a URL could be a post or a date archive, such as /2012/, WordPress prefers the post.
  const mayBePost = singular.some((vars) => vars.post_type === 'post');
  const groups = [
    ...readArchive(rest, site).map((vars) => [vars]),
    ...(mayBePost ? [singular, dates] : [dates, singular]),
  ];
  const baseless = Object.values(site.taxonomies).filter(({ base }) => withoutIndexPhp(base) === '');
  groups.push(baseless.map(({ queryVar }) => ({ [queryVar]: percentDecode(rest) })));
  return groups.filter((group) => group.length > 0).map((group) => group.map((vars) => ({ ...vars, ...paging })));
}

/** Whether any of WordPress's rewrite rules would match the path, even if the query then finds nothing. */
export function matchesRewriteRule(path: string, site: Site): boolean {
  const { structure } = site.permalinks;
  if (!structure) return true;
  if (lacksIndexPhp(path, site)) return false;
  // The rule for pages matches every path. Where that could hide posts, it matches only pages that exist.
  if (!/^[^%]*%(postname|category|author)%/.test(structure)) return true;

  const segments = pathSegments(structure);
  const prefixes = segments.map((_, at) => segments.slice(0, at + 1).join('/')).filter((start) => start.includes('%'));
  const rest = withoutIndexPhp(path).replace(/\/(page\/?|comment-page-)\d+$/, '');
  const isPostLike = [...prefixes, `${structure}/%author%`].some((start) => matchStructure(start, rest));
  const isOther = guessQueryVars(path, site).some((group) => group.some((vars) => !vars.pagename));
  return isPostLike || isOther || /\/attachment\/[^/]+$/.test(rest);
}

/** If permalinks begin with index.php, WordPress matches no path without it, and no percent-encoded path. */
function lacksIndexPhp(path: string, site: Site): boolean {
  return indexPhpPrefix(site.permalinks) !== '' && !/^\/(index\.php[^%]*)?$/.test(path);
}

function* archiveRules(site: Site): Generator<[base: string, variable: string]> {
  const { front, authorBase } = site.permalinks;
  yield ['search', 's'];
  for (const taxonomy of Object.values(site.taxonomies)) if (taxonomy.public) yield [taxonomy.base, taxonomy.queryVar];
  yield [joinSegments(front, 'type'), 'post_format'];
  yield [authorBase, 'author_name'];
}

function readArchive(path: string, site: Site): QueryVars[] {
  const types = customPostTypes(site).filter(({ archive }) => archive && withoutIndexPhp(archive) === path);
  const others = [...archiveRules(site)].flatMap(([base, variable]) => {
    const value = pathAfter(base, path);
    return value ? [{ [variable]: percentDecode(variable === 's' ? value.replaceAll('+', ' ') : value) }] : [];
  });
  return [...types.map((type) => ({ post_type: type.name })), ...others];
}

function readDate(path: string, site: Site): QueryVars[] {
  const day = datePermastruct(site.permalinks);
  // If the year does not come first, WordPress has a rule only for day archives.
  if (day.endsWith('%year%')) return [matchStructure(day, path)].filter((vars) => vars !== undefined);
  const month = day.replace('%day%', '');
  const year = month.replace('%monthnum%', '');
  return [day, month, year].map((structure) => matchStructure(structure, path)).filter((vars) => vars !== undefined);
}

function readSingular(path: string, site: Site): QueryVars[] {
  const [, whole, page] = /^(.+)\/(\d+)$/.exec(path) ?? [];
  const parts = whole ? readPost(whole, site).map((vars) => ({ ...vars, page })) : [];
  return [...readPost(path, site), ...parts];
}

function readPost(path: string, site: Site): QueryVars[] {
  const custom = customPostTypes(site).flatMap((type) => {
    const name = withoutIndexPhp(type.base) === '' ? path : pathAfter(type.base, path);
    return name ? [{ [type.queryVar]: name }] : [];
  });
  const { name, p } = matchStructure(site.permalinks.structure, path) ?? {};
  // WordPress allows no numeric page slug, because it would be read as a page number.
  const page = /(^|\/)\d+$/.test(path) ? [] : [{ pagename: path }];
  return [...custom, ...page, ...(name || p ? [{ post_type: 'post', ...(p ? { p } : { name }) }] : [])];
}

function matchStructure(structure: string, path: string): QueryVars | undefined {
  let pattern = withoutIndexPhp(structure).replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
  const seen = new Set<string>();
  for (const tag of rewriteTagsIn(pattern)) {
    pattern = pattern.replace(tag, (!seen.has(tag) && REWRITE_TAG_PATTERNS[tag]) || '[^/]+');
    seen.add(tag);
  }
  const match = new RegExp(`^${pattern}$`).exec(path);
  return match ? { ...match.groups } : undefined;
}

/** What follows `base` in `path`. */
function pathAfter(base: string, path: string): string | undefined {
  const prefix = pathSegments(withoutIndexPhp(base));
  const segments = pathSegments(path);
  const matches =
    prefix.length > 0 && prefix.every((segment, at) => percentDecode(segment) === percentDecode(segments[at] ?? ''));
  return matches ? segments.slice(prefix.length).join('/') : undefined;
}

function withoutIndexPhp(path: string): string {
  return joinSegments(path).replace(/^index\.php(\/|$)/, '');
}
