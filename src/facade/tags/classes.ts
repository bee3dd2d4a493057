import { pageNumberOf } from '../../query/index.ts';
import { type Awaitable, allReady, derived, memoized, promised, whenReady } from '../../support/index.ts';
import { type Html, markup } from '../../view/index.ts';
import type { PostRecord, TermRecord } from '../../wordpress/index.ts';
import type { Facade } from '../facade.ts';
import { escapeKeepingEntities, toClassName } from '../format/escape.ts';
import type { Page } from '../page.ts';
import { fromPostLater, type PostRef, pageOf } from '../state.ts';

type Classes = string | readonly string[] | null;

const FLAG_CLASSES = {
  front_page: 'home',
  home: 'blog',
  privacy_policy: 'privacy-policy',
  archive: 'archive',
  date: 'date',
};
const PAGED_KINDS = ['single', 'page', 'category', 'tag', 'date', 'author', 'search', 'post_type_archive'] as const;

function toClasses(...lists: (Classes | false | undefined)[]): string[] {
  let names = '';
  for (const list of lists) if (list) names += ` ${Array.isArray(list) ? list.join(' ') : list}`;
  return [...distinctWords(names)];
}

const distinctWords = memoized((names) => [...new Set(names.match(/\S+/g))]);

/** A term's slug where that makes a class name, or else its id. */
function termClass({ slug, id }: { slug: string; id: number }): string {
  const name = toClassName(slug);
  return /^-*$/.test(name) || !Number.isNaN(Number(name)) ? String(id) : name;
}

const classOnPosts = derived(
  (term: TermRecord) => `${term.taxonomy === 'post_tag' ? 'tag' : term.taxonomy}-${termClass(term)}`,
);

/** The classes that describe a post, and any of your own. */
export function get_post_class(this: Facade, own: Classes = '', post?: PostRef): Promise<string[]> {
  return fromPostLater(this, post, (found) => postClasses(this, found, own), toClasses(own));
}

function postClasses(wp: Facade, post: PostRecord, own: Classes): Awaitable<string[]> {
  const sticky = post.sticky && wp.is_home() && !wp.is_paged() && 'sticky';
  if (post.printed) return toClasses(own, post.printed.classes, sticky);

  const { wordpress, site } = pageOf(wp);
  const { id, type, status, format, isProtected } = post;
  const shown = Object.entries(post.terms).filter(([taxonomy]) => site.taxonomies[taxonomy]?.public);
  return whenReady(allReady(shown.map(([taxonomy, ids]) => wordpress.terms.getMany(ids, taxonomy))), (lists) =>
    toClasses(
      own,
      `post-${id} ${type} type-${type} status-${status}`,
      format && `format-${format}`,
      isProtected ? 'post-password-required' : post.thumbnail > 0 && type !== 'attachment' && 'has-post-thumbnail',
      sticky,
      'hentry',
      ...lists.map((terms) => terms.map(classOnPosts)),
      !['', 'standard'].includes(format) && `post_format-post-format-${format}`,
    ),
  );
}

function toAttribute(classes: string[]): Html {
  return markup(`class="${escapeKeepingEntities(classes.join(' '))}"`);
}

/** A post's `class="…"` attribute. */
export function post_class(this: Facade, own: Classes = '', post?: PostRef): Promise<Html> {
  return promised(() => whenReady(this.get_post_class(own, post), toAttribute));
}

/** The classes that describe the page, and any of your own. */
export async function get_body_class(this: Facade, own: Classes = ''): Promise<string[]> {
  const page = pageOf(this);
  const { flags, vars, posts, printed } = page.query;
  // These name the PHP theme.
  if (printed)
    return toClasses(
      printed.bodyClasses.filter((name) => !/^wp-(child-)?theme-/.test(name)),
      own,
    );

  const [post] = posts;
  const number = pageNumberOf(vars);
  const kind = PAGED_KINDS.find((flag) => flags.includes(flag))?.replace('post_type_archive', 'post-type');
  return toClasses(
    this.is_rtl() && 'rtl',
    Object.entries(FLAG_CLASSES).flatMap(([flag, name]) => (flags.some((set) => set === flag) ? [name] : [])),
    this.is_search() && `search ${post ? 'search-results' : 'search-no-results'}`,
    this.is_paged() && 'paged',
    this.is_attachment() && 'attachment',
    this.is_404() && 'error404',
    post && this.is_singular() ? await singularClasses(page, post) : archiveClasses(page),
    this.has_custom_logo() && 'wp-custom-logo',
    number > 1 && !this.is_404() && `paged-${number} ${kind ? `${kind}-paged-${number}` : ''}`,
    own,
  );
}

/** The page's `class="…"` attribute. */
export async function body_class(this: Facade, own: Classes = ''): Promise<Html> {
  return toAttribute(await this.get_body_class(own));
}

async function singularClasses({ wordpress }: Page, post: PostRecord): Promise<string[]> {
  const { id, type, template, format, parent } = post;
  const steps = [...template.split('/').map((step) => step.replace(/\.php$/, '')), template];
  const templates = template
    ? ['', ...steps.map((step) => `-${toClassName(step.replaceAll('.', '-'))}`)]
    : ['-default'];
  const common = ['wp-singular', ...templates.map((suffix) => `${type}-template${suffix}`)];
  if (type !== 'page') {
    const file = post.file && `attachmentid-${id} attachment-${post.file.mimeType.split('/')[1]}`;
    return toClasses(common, `single single-${type} postid-${id}`, format && `single-format-${format}`, file);
  }
  const children = await wordpress.posts.list({ types: ['page'], parents: [id], limit: 1, summary: true });
  return toClasses(
    common,
    `page page-id-${id}`,
    children.total > 0 && 'page-parent',
    parent > 0 && `page-child parent-pageid-${parent}`,
  );
}

function archiveClasses({ query: { flags, vars, queried } }: Page): string {
  if (flags.includes('post_type_archive')) return `post-type-archive post-type-archive-${vars.post_type}`;
  if (queried?.kind === 'user')
    return `author author-${toClassName(queried.record.slug) || queried.record.id} author-${queried.record.id}`;
  if (queried?.kind !== 'term') return '';
  const term = queried.record;
  const core = ({ category: 'category', post_tag: 'tag' } as Record<string, string>)[term.taxonomy];
  const prefix = core ?? 'term';
  return `${core ?? `tax-${term.taxonomy}`} ${prefix}-${termClass(term)} ${term.id ? `${prefix}-${term.id}` : ''}`;
}
