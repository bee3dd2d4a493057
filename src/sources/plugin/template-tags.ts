import { mergeClasses } from '../../formatting/index.ts';
import { type MainQuery, viewNameOfTemplateFile } from '../../query/index.ts';
import { memoizeByObject, whenReady } from '../../support/index.ts';
import type { CurrentPage, SourceHead, TemplateTags, WordPress } from '../../wordpress/index.ts';
import { stickyClass } from '../shared/template-tags/classes.ts';
import { formatExcerpt } from '../shared/template-tags/content.ts';
import { defaultTemplateTags } from '../shared/template-tags/defaults.ts';
import { cleanHead } from '../shared/template-tags/head.ts';
import { renderBlocks } from './block-views.ts';
import type { PageParts } from './page-parts.ts';
import { publicDescription, publicExcerpt } from './public-excerpt.ts';
import type { PhpPageOutput, PluginPost, PluginQuery } from './types.ts';

const phpOutputOf = ({ query }: { query: PluginQuery }) => query.printed;

/** The page within whose visit WordPress renders more content. A theme's own route uses the home page. */
const visitedUrl = (page: CurrentPage) => phpOutputOf(page)?.address ?? '/';

/** The output of PHP's own template tags, wherever the plugin has sent it. */
export function pluginTemplateTags(wordpress: WordPress, parts: PageParts, hasVisits: boolean): TemplateTags {
  const defaults = defaultTemplateTags(wordpress);
  const excerpt = (post: PluginPost, page: CurrentPage) => (post.printed ? post.excerpt : defaults.excerpt(post, page));
  return {
    title: (post: PluginPost) => post.printed?.title ?? defaults.title(post),
    content(post: PluginPost, page, options, renderBlock) {
      if (!post.printed) return defaults.content(post, page, options, renderBlock);
      const isAsVisited = !options.stripTeaser && !(options.whole && post.printed.parts !== 1);
      // A virtual page cannot be asked for by its id.
      const isInVisit = page.query.posts[0]?.id === post.id && (isAsVisited || post.id <= 0);
      const html =
        (isInVisit ? phpOutputOf(page)?.content : undefined) ?? parts.content(post.id, visitedUrl(page), options);
      return whenReady(html, (marked) => renderBlocks(marked, renderBlock));
    },
    partCount: (post: PluginPost) => post.printed?.parts ?? defaults.partCount(post),
    excerpt,
    formattedExcerpt: (post: PluginPost, page) => post.printed?.excerpt ?? formatExcerpt(excerpt(post, page)),
    publicExcerpt: (post: PluginPost, page) => (post.printed ? publicExcerpt(post) : excerpt(post, page)),
    description(post, page) {
      const printed = phpOutputOf(page);
      return printed ? publicDescription(post, printed) : publicExcerpt(post);
    },
    postClasses: (post: PluginPost, page, extra) =>
      post.printed
        ? mergeClasses(extra, post.printed.classes, stickyClass(post, page))
        : defaults.postClasses(post, page, extra),
    comments(post, page) {
      const fromVisit = page.query.posts[0]?.id === post.id ? phpOutputOf(page)?.comments : undefined;
      return fromVisit ?? (hasVisits ? parts.comments(post.id, visitedUrl(page)) : defaults.comments(post, page));
    },
    commentCount: (post: PluginPost) => post.printed?.commentCount ?? defaults.commentCount(post),
    hierarchy(page) {
      const files = phpOutputOf(page)?.hierarchy;
      return files ? [...new Set(files.flatMap(viewNameOfTemplateFile))] : defaults.hierarchy(page);
    },
    bodyClasses(page, extra) {
      // The classes that are left out name the PHP theme.
      const classes = phpOutputOf(page)?.bodyClasses.filter((name) => !/^wp-(child-)?theme-/.test(name));
      return classes ? mergeClasses(classes, extra) : defaults.bodyClasses(page, extra);
    },
    documentTitle: (page) => phpOutputOf(page)?.documentTitle ?? defaults.documentTitle(page),
    archiveTitle: (page) => phpOutputOf(page)?.archiveTitle ?? defaults.archiveTitle(page),
    archiveDescription: (page) => phpOutputOf(page)?.archiveDescription ?? defaults.archiveDescription(page),
    head(page) {
      const printed = phpOutputOf(page);
      return printed ? visitedHead(printed, page.query, hasVisits) : defaults.head(page);
    },
    footer: (page) => phpOutputOf(page)?.footer ?? '',
    sidebar: (id, page) => parts.sidebar(id, visitedUrl(page)),
  };
}

const cleanedHead = memoizeByObject(({ head }: PhpPageOutput) => cleanHead(head));

function visitedHead(printed: PhpPageOutput, { flags, posts }: MainQuery, hasVisits: boolean): SourceHead {
  const { html, tags } = cleanedHead(printed);
  const { removed = [] } = printed;
  const hasSeoPlugin =
    removed.includes('canonical') || tags.some(({ key }) => key === 'description' || key.startsWith('og:'));
  const decided: SourceHead['decided'] = ['other-feeds'];
  // Plugin 0.1.0 leaves the site's own feed to the server.
  if (hasVisits) decided.push('site-feed');
  // WordPress gives every stored post a canonical link, so a post's page without one has had it removed.
  if (hasSeoPlugin || (flags.includes('singular') && (posts[0]?.id ?? 0) > 0)) decided.push('canonical');
  if (removed.includes('oembed')) decided.push('oembed');
  return { html, tags, hasSeoPlugin, decided };
}
