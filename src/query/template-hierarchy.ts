import type { PostRecord } from '../records/index.ts';
import { percentDecode } from '../support/index.ts';
import type { ConditionalFlag, MainQuery } from './main-query.ts';

type Candidates = (query: MainQuery) => string[];

/** Each flag that is set adds its views, in WordPress's order. */
const STEPS: [ConditionalFlag, Candidates][] = [
  ['404', () => ['404']],
  ['search', () => ['search']],
  ['front_page', () => ['front-page']],
  ['home', () => ['home', 'index']],
  ['privacy_policy', () => ['privacy-policy']],
  ['post_type_archive', archive],
  ['tax', taxonomy],
  ['attachment', ofPost(attachment)],
  ['single', ofPost(single)],
  ['page', ofPost(page)],
  ['singular', () => ['singular']],
  ['category', (query) => coreTerm('category', query)],
  ['tag', (query) => coreTerm('tag', query)],
  ['author', author],
  ['date', () => ['date']],
  ['archive', archive],
];

/** The names of the views that could show this query, best first. */
export function templateHierarchy(query: MainQuery): string[] {
  const names = STEPS.filter(([flag]) => query.flags.includes(flag)).flatMap(([, candidates]) => candidates(query));
  return [...new Set([...names, 'index'])];
}

function ofPost(candidates: (post: PostRecord) => string[]): Candidates {
  return ({ queried }) => (queried?.kind === 'post' ? candidates(queried.record) : []);
}

function single(post: PostRecord): string[] {
  return [
    ...viewNameOfTemplateFile(post.template),
    ...withSlug(`single-${post.type}`, post.slug),
    `single-${post.type}`,
    'single',
  ];
}

function page(post: PostRecord): string[] {
  return [...viewNameOfTemplateFile(post.template), ...withSlug('page', post.slug), `page-${post.id}`, 'page'];
}

function attachment(post: PostRecord): string[] {
  const [type = '', subtype] = post.file?.mimeType.split('/') ?? [];
  return [...(subtype ? [`${type}-${subtype}`, subtype] : []), type, 'attachment'].filter(Boolean);
}

/** The view name for a PHP theme's template file, such as Sage's `template-custom.blade.php`. */
export function viewNameOfTemplateFile(template: string): string[] {
  const isSafe = template !== '' && !template.includes('..') && !template.startsWith('/');
  return isSafe ? [template.replace(/(\.blade)?\.(php|njk|html)$/, '')] : [];
}

function taxonomy({ queried }: MainQuery): string[] {
  if (queried?.kind !== 'term') return ['taxonomy'];
  const { taxonomy: name, slug, id } = queried.record;
  const prefix = `taxonomy-${name}`;
  return [...withSlug(prefix, slug), ...(id ? [`${prefix}-${id}`] : []), prefix, 'taxonomy'];
}

function coreTerm(prefix: string, { queried }: MainQuery): string[] {
  if (queried?.kind !== 'term') return [prefix];
  return [...withSlug(prefix, queried.record.slug), `${prefix}-${queried.record.id}`, prefix];
}

function author({ queried }: MainQuery): string[] {
  return queried?.kind === 'user'
    ? [`author-${queried.record.slug}`, `author-${queried.record.id}`, 'author']
    : ['author'];
}

function archive({ vars }: MainQuery): string[] {
  return vars.post_type ? [`archive-${vars.post_type}`, 'archive'] : ['archive'];
}

function withSlug(prefix: string, slug: string): string[] {
  return [`${prefix}-${percentDecode(slug)}`, `${prefix}-${slug}`];
}
