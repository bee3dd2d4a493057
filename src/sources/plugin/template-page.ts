import type { PluginPost, PluginQuery } from './types.ts';

const NO_DATE = '1970-01-01 00:00:00';

/**
 * The main query of a page whose content is the output of a plugin's template. WordPress showed only that output, so
 * the loop holds a placeholder page with no excerpt, fields, image or comments.
 * @param link The page's URL on the frontend.
 */
export function queryForPluginTemplate(query: PluginQuery, link: string): PluginQuery {
  const { flags, php, queried } = query;
  const post: PluginPost | undefined = flags.includes('singular') ? query.posts[0] : undefined;
  const title = post?.php?.title ?? (flags.includes('archive') ? php?.archiveTitle : undefined) ?? '';
  const page: PluginPost = {
    id: 0,
    type: 'page',
    status: 'publish',
    slug: post?.slug ?? '',
    link: post?.link ?? link,
    guid: '',
    date: post?.date ?? NO_DATE,
    dateGmt: post?.dateGmt ?? NO_DATE,
    modified: post?.modified ?? NO_DATE,
    modifiedGmt: post?.modifiedGmt ?? NO_DATE,
    title,
    content: '',
    excerpt: '',
    hasExcerpt: false,
    isProtected: false,
    author: 0,
    parent: 0,
    menuOrder: 0,
    thumbnail: 0,
    commentStatus: 'closed',
    pingStatus: 'closed',
    sticky: false,
    template: '',
    format: '',
    terms: {},
    meta: {},
    fields: {},
    php: { title, classes: ['page', 'type-page'], excerpt: '', parts: 1, commentCount: 0 },
  };
  return {
    ...query,
    flags: ['singular', 'page', ...flags.filter((flag) => flag === 'front_page')],
    queried: queried ?? { kind: 'post', record: page },
    posts: [page],
    found: 1,
    pages: 0,
  };
}
