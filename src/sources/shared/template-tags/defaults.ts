import { splitAtNextPage, templateHierarchy } from '../../../query/index.ts';
import type { TemplateTags, WordPress } from '../../../wordpress/index.ts';
import { bodyClasses, postClasses } from './classes.ts';
import { formatExcerpt, postContent, postExcerpt } from './content.ts';
import { defaultRobots } from './head.ts';
import { archiveDescription, archiveTitle, documentTitle } from './titles.ts';

/**
 * The template tags as WordPress without plugins would print them, computed from records. Both sources build on these,
 * because even the plugin has no output for a page of the theme's own routes.
 */
export function defaultTemplateTags(wordpress: WordPress): TemplateTags {
  return {
    title: ({ title, isProtected }) => (isProtected ? `Protected: ${title}`.trim() : title),
    content: postContent,
    partCount: (post) => splitAtNextPage(post.content).length,
    excerpt: postExcerpt,
    formattedExcerpt: (post, page) => formatExcerpt(postExcerpt(post, page)),
    publicExcerpt: postExcerpt,
    description: (post) => post.excerpt,
    postClasses: (post, page, extra) => postClasses(wordpress, post, page, extra),
    comments: ({ id }) => wordpress.comments.list({ post: id, order: 'asc' }),
    commentCount: (post) => wordpress.comments.count(post),
    hierarchy: ({ query }) => templateHierarchy(query),
    bodyClasses: (page, extra) => bodyClasses(wordpress, page, extra),
    documentTitle,
    archiveTitle,
    archiveDescription,
    head(page) {
      const robots = defaultRobots(page, !Number(page.site.options.blog_public ?? 1));
      return { html: '', tags: [], hasSeoPlugin: false, robots, omittedLinks: [] };
    },
    footer: () => '',
    sidebar: () => '',
  };
}
