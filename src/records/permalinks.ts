import { pathSegments } from '../support/index.ts';

/** How the site spells its addresses. Paths here have no slashes at their ends. */
export interface Permalinks {
  /** As on the Permalinks screen, and empty for plain. A part that follows no field of the post is `%category%`. */
  structure: string;
  /** What most archives' addresses begin with, such as `blog` or `index.php`. */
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

const DATE_TOKENS = ['%year%', '%monthnum%', '%day%', '%hour%', '%minute%', '%second%'];
const DATE_ORDERS = ['%day%/%monthnum%/%year%', '%monthnum%/%day%/%year%'];
/** A real structure takes a few dozen steps. A slug such as `01-01-01` can be spelled in very many ways. */
const MOST_STEPS = 1000;

/** The REST API does not give the permalink structure, but a few posts' addresses show it. */
export function inferPermalinkStructure(samples: SamplePost[]): string {
  const [first] = samples;
  if (!first || first.path.includes('?')) return '';
  const used = new Set<string>();
  const readings = samples.map((sample) => ({ values: valuesOf(sample), rests: pathSegments(sample.path) }));
  const tokens = [...valuesOf(first).keys()];
  const steps = { left: MOST_STEPS };
  const spell = (segment: string): string => {
    const using = (some: string[]) => findSpelling(segment, some, readings, steps);
    const spelling = using(tokens.filter((token) => !used.has(token))) ?? using(tokens) ?? '%category%';
    for (const token of rewriteTagsIn(spelling)) used.add(token);
    return spelling;
  };
  const segments = pathSegments(first.path).map(spell);
  const structure = `/${segments.join('/')}${first.path.endsWith('/') ? '/' : ''}`;
  return structure.replace(/(\/%category%)+/g, '/%category%');
}

export function rewriteTagsIn(structure: string): string[] {
  return structure.match(/%(?:year|monthnum|day|hour|minute|second|post_id|postname|category|author)%/g) ?? [];
}

function valuesOf({ id, slug, date }: SamplePost): Map<string, string> {
  const parts = date.split(/\D/);
  const dated = DATE_TOKENS.map((token, index): [string, string] => [token, parts[index] ?? '']);
  return new Map([['%postname%', slug], ...dated, ['%post_id%', String(id)]]);
}

/** A sample's values for the tokens, and what is left of each segment of its path that fits the spelling so far. */
interface SampleMatch {
  values: Map<string, string>;
  rests: string[];
}

/** A way to write `text`, from the first sample, that gives a segment of every sample. Tokens come before letters. */
function findSpelling(
  text: string,
  tokens: string[],
  readings: SampleMatch[],
  steps: { left: number },
): string | undefined {
  if (steps.left-- <= 0 || readings.some(({ rests }) => rests.length === 0)) return undefined;
  if (text === '') return readings.every(({ rests }) => rests.includes('')) ? '' : undefined;
  const word = /^(?:%[\da-f]{2}|[a-z]|\d)+|^./i.exec(text)?.[0] ?? text;
  for (const head of [...tokens, word]) {
    const value = readings[0]?.values.get(head) ?? head;
    if (value === '' || !text.startsWith(value)) continue;
    const others = tokens.filter((token) => token !== head);
    const tail = findSpelling(
      text.slice(value.length),
      others,
      readings.map((reading) => past(head, reading)),
      steps,
    );
    if (tail !== undefined) return head + tail;
    if (steps.left <= 0) break;
  }
  return undefined;
}

function past(head: string, { values, rests }: SampleMatch): SampleMatch {
  const value = values.get(head) ?? head;
  return { values, rests: rests.filter((rest) => rest.startsWith(value)).map((rest) => rest.slice(value.length)) };
}

/** `index.php` on a site whose addresses all need it. */
export function indexPhpPrefix({ structure }: Permalinks): string {
  return structure.startsWith('/index.php') ? 'index.php' : '';
}

/** The structure of a day's archive. A month's and a year's leave tokens out. */
export function datePermastruct({ structure, front }: Permalinks): string {
  const order = DATE_ORDERS.find((candidate) => structure.includes(candidate)) ?? '%year%/%monthnum%/%day%';
  // An id this early in posts' addresses could be taken for a date.
  const base = rewriteTagsIn(structure).slice(0, 3).includes('%post_id%') ? 'date' : '';
  return joinSegments(front, base, order);
}

export function joinSegments(...parts: (string | number)[]): string {
  return pathSegments(parts.join('/')).join('/');
}

/** A path from its parts, ending in a slash if the site's addresses do. */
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
