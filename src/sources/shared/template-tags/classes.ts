import { type ClassList, isRightToLeft, mergeClasses, toClassName } from '../../../formatting/index.ts';
import { type MainQuery, pageNumberOf } from '../../../query/index.ts';
import type { PostRecord, TermRecord } from '../../../records/index.ts';
import { type Awaitable, allReady, memoizeByObject, whenReady } from '../../../support/index.ts';
import type { CurrentPage, WordPress } from '../../../wordpress/index.ts';

const FLAG_CLASSES = {
  front_page: 'home',
  home: 'blog',
  privacy_policy: 'privacy-policy',
  archive: 'archive',
  date: 'date',
};

const PAGED_KINDS = ['single', 'page', 'category', 'tag', 'date', 'author', 'search', 'post_type_archive'] as const;

/** A term's slug if that is a valid class name, or else its id. */
function termClass({ slug, id }: { slug: string; id: number }): string {
  const name = toClassName(slug);
  return /^-*$/.test(name) || !Number.isNaN(Number(name)) ? String(id) : name;
}

const postClassForTerm = memoizeByObject(
  (term: TermRecord) => `${term.taxonomy === 'post_tag' ? 'tag' : term.taxonomy}-${termClass(term)}`,
);

async function singularClasses(wordpress: WordPress, post: PostRecord): Promise<string[]> {
  const { id, type, template, format, parent } = post;
  const segments = [...template.split('/').map((segment) => segment.replace(/\.php$/, '')), template];
  const templates = template
    ? ['', ...segments.map((segment) => `-${toClassName(segment.replaceAll('.', '-'))}`)]
    : ['-default'];
  const common = ['wp-singular', ...templates.map((suffix) => `${type}-template${suffix}`)];
  if (type !== 'page') {
    const file = post.file && `attachmentid-${id} attachment-${post.file.mimeType.split('/')[1]}`;
    return mergeClasses(common, `single single-${type} postid-${id}`, format && `single-format-${format}`, file);
  }
  const children = await wordpress.posts.list({ types: ['page'], parents: [id], limit: 1, summary: true });
  return mergeClasses(
    common,
    `page page-id-${id}`,
    children.total > 0 && 'page-parent',
    parent > 0 && `page-child parent-pageid-${parent}`,
  );
}

function archiveClasses({ flags, vars, queried }: MainQuery): string {
  if (flags.includes('post_type_archive')) return `post-type-archive post-type-archive-${vars.post_type}`;
  if (queried?.kind === 'user')
    return `author author-${toClassName(queried.record.slug) || queried.record.id} author-${queried.record.id}`;
  if (queried?.kind !== 'term') return '';
  const term = queried.record;
  const core = ({ category: 'category', post_tag: 'tag' } as Record<string, string>)[term.taxonomy];
  const prefix = core ?? 'term';
  return `${core ?? `tax-${term.taxonomy}`} ${prefix}-${termClass(term)} ${term.id ? `${prefix}-${term.id}` : ''}`;
}

export function postClasses(
  wordpress: WordPress,
  post: PostRecord,
  page: CurrentPage,
  extra: ClassList,
): Awaitable<string[]> {
  const { site } = page;
  const { id, type, status, format, isProtected } = post;
  const sticky = stickyClass(post, page);
  const publicTerms = Object.entries(post.terms).filter(([taxonomy]) => site.taxonomies[taxonomy]?.public);
  return whenReady(allReady(publicTerms.map(([taxonomy, ids]) => wordpress.terms.getMany(ids, taxonomy))), (lists) =>
    mergeClasses(
      extra,
      `post-${id} ${type} type-${type} status-${status}`,
      format && `format-${format}`,
      isProtected ? 'post-password-required' : post.thumbnail > 0 && type !== 'attachment' && 'has-post-thumbnail',
      sticky,
      'hentry',
      ...lists.map((terms) => terms.map(postClassForTerm)),
      !['', 'standard'].includes(format) && `post_format-post-format-${format}`,
    ),
  );
}

export function stickyClass(post: PostRecord, page: CurrentPage): 'sticky' | false {
  return post.sticky && page.query.flags.includes('home') && !page.query.flags.includes('paged') && 'sticky';
}

export async function bodyClasses(
  wordpress: WordPress,
  { site, query }: CurrentPage,
  extra: ClassList,
): Promise<string[]> {
  const { flags, vars, posts } = query;
  const is = (flag: string) => flags.some((set) => set === flag);
  const [post] = posts;
  const number = pageNumberOf(vars);
  const kind = PAGED_KINDS.find(is)?.replace('post_type_archive', 'post-type');
  return mergeClasses(
    isRightToLeft(site) && 'rtl',
    Object.entries(FLAG_CLASSES).flatMap(([flag, name]) => (is(flag) ? [name] : [])),
    is('search') && `search ${post ? 'search-results' : 'search-no-results'}`,
    is('paged') && 'paged',
    is('attachment') && 'attachment',
    is('404') && 'error404',
    post && is('singular') ? await singularClasses(wordpress, post) : archiveClasses(query),
    site.logo > 0 && 'wp-custom-logo',
    number > 1 && !is('404') && `paged-${number} ${kind ? `${kind}-paged-${number}` : ''}`,
    extra,
  );
}
