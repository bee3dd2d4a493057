import { pathSegments } from '../support/index.ts';

/** The site's permalink settings. Paths here have no leading or trailing slash. */
export interface Permalinks {
  /** As on the Permalinks screen; empty for plain permalinks. A segment that matches no post field is `%category%`. */
  structure: string;
  /** The prefix of most archive URLs, such as `blog` or `index.php`. */
  front: string;
  authorBase: string;
}

export interface SamplePost {
  id: number;
  slug: string;
  /** `Y-m-d H:i:s` */
  date: string;
  path: string;
}

const DATE_TAGS = ['%year%', '%monthnum%', '%day%', '%hour%', '%minute%', '%second%'];
const DATE_ORDERS = ['%day%/%monthnum%/%year%', '%monthnum%/%day%/%year%'];
/** A real structure takes a few dozen steps, but a slug such as `01-01-01` matches very many patterns. */
const MAX_STEPS = 1000;

/** Infers the permalink structure, which the REST API does not give, from a few posts' URLs. */
export function inferPermalinkStructure(samples: SamplePost[]): string {
  const [first] = samples;
  if (!first || first.path.includes('?')) return '';
  const used = new Set<string>();
  const matches = samples.map((sample) => ({ values: valuesOf(sample), rests: pathSegments(sample.path) }));
  const tags = [...valuesOf(first).keys()];
  const steps = { left: MAX_STEPS };
  const inferSegment = (segment: string): string => {
    const using = (some: string[]) => findPattern(segment, some, matches, steps);
    const pattern = using(tags.filter((tag) => !used.has(tag))) ?? using(tags) ?? '%category%';
    for (const tag of rewriteTagsIn(pattern)) used.add(tag);
    return pattern;
  };
  const segments = pathSegments(first.path).map(inferSegment);
  const structure = `/${segments.join('/')}${first.path.endsWith('/') ? '/' : ''}`;
  return structure.replace(/(\/%category%)+/g, '/%category%');
}

export function rewriteTagsIn(structure: string): string[] {
  return structure.match(/%(?:year|monthnum|day|hour|minute|second|post_id|postname|category|author)%/g) ?? [];
}

function valuesOf({ id, slug, date }: SamplePost): Map<string, string> {
  const parts = date.split(/\D/);
  const dated = DATE_TAGS.map((tag, index): [string, string] => [tag, parts[index] ?? '']);
  return new Map([['%postname%', slug], ...dated, ['%post_id%', String(id)]]);
}

/** A sample's value for each rewrite tag, and the rest of each path segment that matches the pattern so far. */
interface SampleMatch {
  values: Map<string, string>;
  rests: string[];
}

/**
 * A pattern for `text`, from the first sample, that matches a segment of every sample. Tags are tried before literals.
 */
function findPattern(
  text: string,
  tags: string[],
  matches: SampleMatch[],
  steps: { left: number },
): string | undefined {
  if (steps.left-- <= 0 || matches.some(({ rests }) => rests.length === 0)) return undefined;
  if (text === '') return matches.every(({ rests }) => rests.includes('')) ? '' : undefined;
  const word = /^(?:%[\da-f]{2}|[a-z]|\d)+|^./i.exec(text)?.[0] ?? text;
  for (const head of [...tags, word]) {
    const value = matches[0]?.values.get(head) ?? head;
    if (value === '' || !text.startsWith(value)) continue;
    const others = tags.filter((tag) => tag !== head);
    const tail = findPattern(
      text.slice(value.length),
      others,
      matches.map((match) => consume(head, match)),
      steps,
    );
    if (tail !== undefined) return head + tail;
    if (steps.left <= 0) break;
  }
  return undefined;
}

function consume(head: string, { values, rests }: SampleMatch): SampleMatch {
  const value = values.get(head) ?? head;
  return { values, rests: rests.filter((rest) => rest.startsWith(value)).map((rest) => rest.slice(value.length)) };
}

/** `index.php` if all the site's permalinks begin with it. */
export function indexPhpPrefix({ structure }: Permalinks): string {
  return structure.startsWith('/index.php') ? 'index.php' : '';
}

/** The structure of a day archive. Month and year archives omit some of its tags. */
export function datePermastruct({ structure, front }: Permalinks): string {
  const order = DATE_ORDERS.find((candidate) => structure.includes(candidate)) ?? '%year%/%monthnum%/%day%';
  // A post id this early in the structure could be mistaken for a date.
  const base = rewriteTagsIn(structure).slice(0, 3).includes('%post_id%') ? 'date' : '';
  return joinSegments(front, base, order);
}

export function joinSegments(...parts: (string | number)[]): string {
  return pathSegments(parts.join('/')).join('/');
}

/** Joins parts into a path, with a trailing slash if the site's permalinks have one. */
export function buildPath({ structure }: Permalinks, ...parts: (string | number)[]): string {
  const path = joinSegments(...parts);
  return path === '' ? '/' : `/${path}${structure.endsWith('/') ? '/' : ''}`;
}

export function datePath(permalinks: Permalinks, year: number, month?: number, day?: number): string {
  const pad = (value?: number) => (value ? String(value).padStart(2, '0') : '');
  if (!permalinks.structure) return `/?m=${year}${pad(month)}${pad(day)}`;
  const path = datePermastruct(permalinks)
    .replace('%year%', String(year))
    .replace('%monthnum%', pad(month))
    .replace('%day%', pad(day));
  return buildPath(permalinks, path);
}
