import { splitAtComments, toPlainText, trimWords } from '../../../html/index.ts';
import type { LinkRewriter } from '../../../links/index.ts';
import type { FileRecord, PostType, Site } from '../../../records/index.ts';
import type { StockPost } from '../types.ts';
import { fixCurrentPageLinks } from './current-page-links.ts';
import { readMetaAndAcf, toSqlDate } from './fields.ts';

interface Rendered {
  rendered: string;
  protected?: boolean;
}

export interface RestPost {
  id: number;
  type: string;
  status: string;
  slug: string;
  link: string;
  guid?: Rendered;
  date: string;
  date_gmt: string;
  modified: string;
  modified_gmt: string;
  title?: Rendered;
  content?: Rendered;
  excerpt?: Rendered;
  author?: number;
  parent?: number;
  menu_order?: number;
  featured_media?: number;
  comment_status?: string;
  ping_status?: string;
  sticky?: boolean;
  template?: string;
  format?: string;
  meta?: unknown;
  acf?: unknown;
  yoast_head?: unknown;
  // Attachments.
  post?: number | null;
  description?: Rendered;
  caption?: Rendered;
  source_url?: string;
  mime_type?: string;
  alt_text?: string;
  media_details?: {
    width?: number;
    height?: number;
    sizes?: Record<string, { source_url: string; width: number; height: number }>;
  };
  [taxonomy: string]: unknown;
}

const SUMMARY_FIELDS = [
  'id',
  'type',
  'status',
  'slug',
  'link',
  'date',
  'date_gmt',
  'modified',
  'modified_gmt',
  'title',
  'author',
  'parent',
  'menu_order',
  'featured_media',
  'sticky',
  'format',
];
const DETAIL_FIELDS = [
  'guid',
  'content',
  'excerpt',
  'comment_status',
  'ping_status',
  'template',
  'meta',
  'acf',
  'yoast_head',
];
const FILE_FIELDS = ['post', 'description', 'caption', 'source_url', 'mime_type', 'alt_text', 'media_details'];

export function postFields(site: Site, type: PostType, summary = false): string[] {
  const taxonomies = type.taxonomies.flatMap((name) => site.taxonomies[name]?.field ?? []);
  const details = type.name === 'attachment' ? [...DETAIL_FIELDS, ...FILE_FIELDS] : DETAIL_FIELDS;
  return [...SUMMARY_FIELDS, ...taxonomies, ...(summary ? [] : details)];
}

export function toPostRecord(post: RestPost, site: Site, links: LinkRewriter): StockPost {
  const content = links.rewriteHtml(fixCurrentPageLinks((post.content ?? post.description)?.rendered ?? '', post.link));
  const taxonomies = Object.values(site.taxonomies).filter(({ field }) => Array.isArray(post[field]));
  return {
    id: post.id,
    type: post.type,
    status: post.status,
    slug: post.slug,
    link: links.toFrontend(post.link),
    guid: post.guid?.rendered ?? '',
    date: toSqlDate(post.date),
    dateGmt: toSqlDate(post.date_gmt),
    modified: toSqlDate(post.modified),
    modifiedGmt: toSqlDate(post.modified_gmt),
    title: post.title?.rendered ?? '',
    content,
    ...readExcerpt((post.excerpt ?? post.caption)?.rendered, content, links),
    isProtected: Boolean(post.content?.protected ?? post.excerpt?.protected),
    author: post.author ?? 0,
    parent: post.parent ?? post.post ?? 0,
    menuOrder: post.menu_order ?? 0,
    thumbnail: post.featured_media ?? 0,
    commentStatus: post.comment_status ?? 'closed',
    pingStatus: post.ping_status ?? 'closed',
    sticky: post.sticky ?? false,
    template: post.template ?? '',
    format: post.format ?? '',
    terms: Object.fromEntries(taxonomies.map(({ name, field }) => [name, post[field] as number[]])),
    ...readMetaAndAcf(post, links),
    ...(typeof post.yoast_head === 'string' ? { seoHead: links.rewriteHtml(post.yoast_head) } : {}),
    ...(post.source_url ? { file: links.rewriteFile(toFileRecord(post, post.source_url)) } : {}),
  };
}

function toFileRecord({ media_details: details, mime_type, alt_text }: RestPost, url: string): FileRecord {
  const sizes = Object.entries(details?.sizes ?? {}).map(([name, size]) => [
    name,
    { url: size.source_url, width: Number(size.width), height: Number(size.height) },
  ]);
  return {
    url,
    mimeType: mime_type ?? '',
    alt: alt_text ?? '',
    width: Number(details?.width ?? 0),
    height: Number(details?.height ?? 0),
    sizes: Object.fromEntries(sizes),
  };
}

/** REST gives what `the_excerpt()` prints. `get_the_excerpt()` is that without the paragraphs and typography. */
function readExcerpt(rendered: string | undefined, content: string, links: LinkRewriter) {
  if (rendered === undefined) {
    const [teaser = ''] = splitAtComments(content, /^(more|nextpage)/);
    return { excerpt: trimWords(teaser, 55, ' [&hellip;]'), hasExcerpt: false };
  }
  const excerpt = links
    .rewriteHtml(rendered.trim())
    .replace(/<\/p>\n<p>/g, '\n\n')
    .replace(/<br \/>\n/g, '\n')
    .replace(/^<p>|<\/p>$/g, '');
  const hasExcerpt = !isAutomaticExcerpt(excerpt, content);
  return { excerpt: hasExcerpt ? untexturize(excerpt) : excerpt, hasExcerpt };
}

/** `indexOf` can take quadratic time, so a longer word is searched for by its prefix. */
const MAX_NEEDLE_LENGTH = 200;

/** An automatic excerpt ends in a "more" marker, or is the start of the content with some blocks left out. */
function isAutomaticExcerpt(excerpt: string, content: string): boolean {
  if (/\[&hellip;\]$|class="[^"]*more/.test(excerpt)) return true;
  const letters = (html: string) => toPlainText(html).replace(/[ \n\r\t]+/g, '');
  const text = letters(content);
  let at = 0;
  return toPlainText(excerpt.replace(/&hellip;$/, ''))
    .split(/[ \n\r\t]+/)
    .every((word) => {
      at = text.indexOf(word.slice(0, MAX_NEEDLE_LENGTH), at);
      return at >= 0 && text.startsWith(word, at);
    });
}

const UNTEXTURIZED: Record<string, string> = {
  '&#8216;': "'",
  '&#8217;': "'",
  '&#8242;': "'",
  '&#8220;': '"',
  '&#8221;': '"',
  '&#8243;': '"',
  ' &#8211; ': ' - ',
  ' &#8212; ': ' -- ',
  '&#8211;': '--',
  '&#8212;': '---',
  '&#8230;': '...',
  '&#215;': 'x',
};

/** Reverses `wptexturize()`. That is possible because it writes numeric entities, which authors do not type. */
function untexturize(html: string): string {
  return html.replace(/ &#821[12]; |&#\d+;/g, (entity) => UNTEXTURIZED[entity] ?? entity);
}
