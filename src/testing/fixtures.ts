import { trimWords } from '../html/index.ts';
import {
  type PostRecord,
  type Site,
  type SiteOptions,
  type SiteUrls,
  type TermRecord,
  toSlug,
  type UserRecord,
} from '../records/index.ts';

/**
 * A post for a test. Omitted fields get plausible defaults.
 *
 * @example
 * ```ts
 * import type { PostFixture } from 'wp-node/testing';
 *
 * const post: PostFixture = { post_title: 'Hello', author: 'Ada', terms: { category: ['News'] } };
 * ```
 */
export interface PostFixture {
  ID?: number;
  post_title?: string;
  post_content?: string;
  post_excerpt?: string;
  post_name?: string;
  post_type?: string;
  /** `Y-m-d H:i:s` */
  post_date?: string;
  post_parent?: number;
  menu_order?: number;
  sticky?: boolean;
  /** The author's name. */
  author?: string;
  /** Term names by taxonomy: `{ category: ['News'] }`. */
  terms?: Record<string, string[]>;
  /** The URL of a featured image. */
  thumbnail?: string;
  meta?: Record<string, unknown>;
  /** Advanced Custom Fields. */
  fields?: Record<string, unknown>;
}

export interface FixtureRecords {
  posts: PostRecord[];
  terms: TermRecord[];
  users: UserRecord[];
}

const SITE_URLS: SiteUrls = { home: 'http://wordpress.test', wordpress: 'http://wordpress.test', frontend: '' };
const FIRST_IMAGE_ID = 1_000_000;

/** Converts fixtures to records. The fixtures' posts keep their order, and come before the attachments. */
export function toFixtureRecords(fixtures: PostFixture[]): FixtureRecords {
  const content: FixtureRecords = { posts: [], terms: [], users: [] };
  const images: PostRecord[] = [];
  const commonFields = (name: string, id: number, base: string) => {
    const slug = toSlug(name);
    return { id, name, slug, link: `/${base}/${slug}/`, description: '', meta: {}, fields: {} };
  };
  const userId = (name: string) =>
    content.users.find((user) => user.name === name)?.id ??
    content.users.push({ ...commonFields(name, content.users.length + 1, 'author'), url: '', avatar: '' });
  const termId = (taxonomy: string, name: string) => {
    const existing = content.terms.find((term) => term.taxonomy === taxonomy && term.name === name);
    if (!existing)
      return content.terms.push({
        ...commonFields(name, content.terms.length + 1, baseOf(taxonomy)),
        taxonomy,
        parent: 0,
        count: 1,
      });
    existing.count += 1;
    return existing.id;
  };

  for (const [at, fixture] of fixtures.entries()) {
    const post = toRecord(fixture, fixture.ID ?? at + 1);
    const terms = Object.entries(fixture.terms ?? {}).map(([taxonomy, names]) => [
      taxonomy,
      names.toSorted().map((name) => termId(taxonomy, name)),
    ]);
    const thumbnail = fixture.thumbnail ? FIRST_IMAGE_ID + at : 0;
    content.posts.push({
      ...post,
      thumbnail,
      author: userId(fixture.author ?? 'Author'),
      terms: Object.fromEntries(terms),
    });
    if (!fixture.thumbnail) continue;
    const file = { url: fixture.thumbnail, mimeType: 'image/jpeg', alt: '', width: 1200, height: 800, sizes: {} };
    images.push({ ...toRecord({ post_type: 'attachment' }, thumbnail), file });
  }
  return { ...content, posts: [...content.posts, ...images] };
}

function toRecord(fixture: PostFixture, id: number): PostRecord {
  const {
    post_title: title = `Post ${id}`,
    post_content: content = '',
    post_excerpt,
    post_date: date = '2024-01-01 12:00:00',
  } = fixture;
  const slug = fixture.post_name ?? toSlug(title);
  const meta = Object.entries(fixture.meta ?? {}).map(([key, value]) => [key, { one: value, all: [value] }]);
  return {
    id,
    slug,
    title,
    content,
    date,
    dateGmt: date,
    modified: date,
    modifiedGmt: date,
    link: `/${slug}/`,
    guid: '',
    type: fixture.post_type ?? 'post',
    status: 'publish',
    parent: fixture.post_parent ?? 0,
    menuOrder: fixture.menu_order ?? 0,
    excerpt: post_excerpt ?? trimWords(content, 55, ' [&hellip;]'),
    hasExcerpt: post_excerpt !== undefined,
    isProtected: false,
    sticky: fixture.sticky ?? false,
    commentStatus: 'closed',
    pingStatus: 'closed',
    template: '',
    format: '',
    author: 0,
    thumbnail: 0,
    terms: {},
    meta: Object.fromEntries(meta),
    fields: fixture.fields ?? {},
  };
}

function baseOf(taxonomy: string): string {
  return taxonomy === 'post_tag' ? 'tag' : taxonomy;
}

/** A site with the post types and taxonomies that the records use. */
export function toSite({ posts, terms }: FixtureRecords, options: SiteOptions): Site {
  const types = [...new Set(['post', 'page', 'attachment', ...posts.map(({ type }) => type)])];
  const taxonomies = [...new Set(['category', 'post_tag', ...terms.map(({ taxonomy }) => taxonomy)])];
  const commonFields = (name: string) => ({
    name,
    label: name,
    route: '',
    public: true,
    base: baseOf(name),
    hierarchical: ['page', 'category'].includes(name),
  });
  const type = (name: string) => ({
    ...commonFields(name),
    base: '',
    description: '',
    searchable: true,
    taxonomies,
    queryVar: name,
    archive: undefined,
  });
  const taxonomy = (name: string) => ({
    ...commonFields(name),
    singularLabel: name,
    field: name,
    types,
    queryVar: name === 'category' ? 'category_name' : baseOf(name),
  });
  return {
    name: String(options.blogname ?? 'Test site'),
    description: String(options.blogdescription ?? ''),
    urls: SITE_URLS,
    timezone: String(options.timezone_string ?? 'UTC'),
    version: 7,
    icon: '',
    logo: 0,
    sidebars: [],
    webhookUrl: '',
    hasFeeds: false,
    supportsMetaQueries: false,
    frontPage: 0,
    showsPostsOnFront: true,
    types: Object.fromEntries(types.map((name) => [name, type(name)])),
    taxonomies: Object.fromEntries(taxonomies.map((name) => [name, taxonomy(name)])),
    permalinks: { structure: '/%postname%/', front: '', authorBase: 'author' },
    options: { posts_per_page: 10, ...options },
  };
}
