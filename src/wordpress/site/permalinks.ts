import { segmentsOf } from '../slugs.ts';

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

/** The REST API does not give the permalink structure, but a few posts' addresses show it. */
export function inferStructure(samples: SamplePost[]): string {
  const [first] = samples;
  if (!first || first.path.includes('?')) return '';
  const used = new Set<string>();
  const spell = (segment: string): string => {
    const fits = spellings(segment, first).filter((spelling) => samples.every((sample) => has(sample, spelling)));
    const spelling = fits.find((fit) => !tokensIn(fit).some((token) => used.has(token))) ?? fits[0] ?? '%category%';
    for (const token of tokensIn(spelling)) used.add(token);
    return spelling;
  };
  const segments = segmentsOf(first.path).map(spell);
  const structure = `/${segments.join('/')}${first.path.endsWith('/') ? '/' : ''}`;
  return structure.replace(/(\/%category%)+/g, '/%category%');
}

export function tokensIn(structure: string): string[] {
  return structure.match(/%(?:year|monthnum|day|hour|minute|second|post_id|postname|category|author)%/g) ?? [];
}

function valuesOf({ id, slug, date }: SamplePost): Map<string, string> {
  const parts = date.split(/\D/);
  const dated = DATE_TOKENS.map((token, index): [string, string] => [token, parts[index] ?? '']);
  return new Map([['%postname%', slug], ...dated, ['%post_id%', String(id)]]);
}

/** Every way to write `text` with tokens that give it for this post, those with tokens first. */
function spellings(text: string, post: SamplePost, values = valuesOf(post)): string[] {
  if (text === '') return [''];
  const follow = (head: string, length: number, left = values) =>
    spellings(text.slice(length), post, left).map((tail) => head + tail);
  const withToken = [...values]
    .filter(([, value]) => value !== '' && text.startsWith(value))
    .flatMap(([token, value]) =>
      follow(token, value.length, new Map([...values].filter(([other]) => other !== token))),
    );
  const word = /^(?:%[\da-f]{2}|[a-z]|\d)+|^./i.exec(text)?.[0] ?? text;
  return [...withToken, ...follow(word, word.length)];
}

function has(post: SamplePost, spelling: string): boolean {
  const values = valuesOf(post);
  const segment = tokensIn(spelling).reduce((text, token) => text.replace(token, values.get(token) ?? ''), spelling);
  return segmentsOf(post.path).includes(segment);
}

/** `index.php` on a site whose addresses all need it. */
export function rootOf({ structure }: Permalinks): string {
  return structure.startsWith('/index.php') ? 'index.php' : '';
}

/** The structure of a day's archive. A month's and a year's leave tokens out. */
export function dateStructure({ structure, front }: Permalinks): string {
  const order = DATE_ORDERS.find((candidate) => structure.includes(candidate)) ?? '%year%/%monthnum%/%day%';
  // An id this early in posts' addresses could be taken for a date.
  const base = tokensIn(structure).slice(0, 3).includes('%post_id%') ? 'date' : '';
  return joinSegments(front, base, order);
}

export function joinSegments(...parts: (string | number)[]): string {
  return segmentsOf(parts.join('/')).join('/');
}

/** A path from its parts, ending in a slash if the site's addresses do. */
export function toPath({ structure }: Permalinks, ...parts: (string | number)[]): string {
  const path = joinSegments(...parts);
  return path === '' ? '/' : `/${path}${structure.endsWith('/') ? '/' : ''}`;
}

export function datePath(permalinks: Permalinks, year: number, month?: number, day?: number): string {
  const pad = (value?: number) => (value ? String(value).padStart(2, '0') : '');
  if (!permalinks.structure) return `/?m=${year}${pad(month)}${pad(day)}`;
  const path = dateStructure(permalinks)
    .replace('%year%', String(year))
    .replace('%monthnum%', pad(month))
    .replace('%day%', pad(day));
  return toPath(permalinks, path);
}
