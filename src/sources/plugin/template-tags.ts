import { mergeClasses } from '../../formatting/index.ts';
import type { LinkRewriter } from '../../links/index.ts';
import { type MainQuery, viewNameOfTemplateFile } from '../../query/index.ts';
import { memoizeByObject, whenReady } from '../../support/index.ts';
import type { CurrentPage, SourceHead, TemplateTags, WordPress } from '../../wordpress/index.ts';
import { stickyClass } from '../shared/template-tags/classes.ts';
import { formatExcerpt } from '../shared/template-tags/content.ts';
import { defaultTemplateTags } from '../shared/template-tags/defaults.ts';
import { cleanHead } from '../shared/template-tags/head.ts';
import { renderBlocks } from './block-views.ts';
import type { PagePartLoader } from './page-part-loader.ts';
import type { PageStyles } from './page-styles.ts';
import { publicDescription, publicExcerpt } from './public-excerpt.ts';
import { rewriteValueLinks } from './record-links.ts';
import type { PhpPageOutput, PluginPost, PluginQuery } from './types.ts';

const phpOutputOf = ({ query }: { query: PluginQuery }) => query.php;

const viewNamesOf = memoizeByObject((files: string[]) => [...new Set(files.flatMap(viewNameOfTemplateFile))]);

/** The URL to visit when WordPress must render more content. A theme's own route uses the home page. */
const visitedUrl = (page: CurrentPage) => phpOutputOf(page)?.urlForParts ?? '/';

/** Template tags that use PHP's output where the plugin sent it, and the defaults elsewhere. */
export function pluginTemplateTags(
  wordpress: WordPress,
  parts: PagePartLoader,
  hasVisits: boolean,
  links: LinkRewriter,
  styles: PageStyles,
): TemplateTags {
  const defaults = defaultTemplateTags(wordpress);
  const headOf = memoizeByObject((query: PluginQuery) => query.php && visitedHead(query.php, query, hasVisits));
  const excerpt = (post: PluginPost, page: CurrentPage) => (post.php ? post.excerpt : defaults.excerpt(post, page));
  return {
    title: (post: PluginPost) => post.php?.title ?? defaults.title(post),
    content(post: PluginPost, page, options, renderBlock) {
      if (post.accessToken) return post.content;
      if (!post.php) return defaults.content(post, page, options, renderBlock);
      const hasVisitOptions = !options.stripTeaser && !(options.whole && post.php.parts !== 1);
      // A virtual page has no id to fetch it by.
      const isInVisit = page.query.posts[0]?.id === post.id && (hasVisitOptions || post.id <= 0);
      const html =
        (isInVisit ? phpOutputOf(page)?.content : undefined) ?? parts.content(post.id, phpOutputOf(page), options);
      return whenReady(html, (marked) =>
        renderBlocks(marked, ({ attributes, fields, ...block }) =>
          renderBlock({
            ...block,
            attributes: links.rewriteData(attributes),
            fields: hasVisits ? rewriteValueLinks(fields, links) : undefined,
          }),
        ),
      );
    },
    partCount: (post: PluginPost) => post.php?.parts ?? defaults.partCount(post),
    excerpt,
    formattedExcerpt: (post: PluginPost, page) => post.php?.excerpt ?? formatExcerpt(excerpt(post, page)),
    publicExcerpt: (post: PluginPost, page) => (post.php ? publicExcerpt(post) : excerpt(post, page)),
    description(post, page) {
      const php = phpOutputOf(page);
      return php ? publicDescription(post, php) : publicExcerpt(post);
    },
    postClasses: (post: PluginPost, page, extra) =>
      post.php
        ? mergeClasses(extra, post.php.classes, stickyClass(post, page))
        : defaults.postClasses(post, page, extra),
    comments(post, page) {
      const fromVisit = page.query.posts[0]?.id === post.id ? phpOutputOf(page)?.comments : undefined;
      return fromVisit ?? (hasVisits ? parts.comments(post.id, visitedUrl(page)) : defaults.comments(post, page));
    },
    commentCount: (post: PluginPost) => post.php?.commentCount ?? defaults.commentCount(post),
    hierarchy(page) {
      const files = phpOutputOf(page)?.hierarchy;
      return files ? viewNamesOf(files) : defaults.hierarchy(page);
    },
    bodyClasses(page, extra) {
      // Drop the classes that name the PHP theme.
      const classes = phpOutputOf(page)?.bodyClasses.filter((name) => !/^wp-(child-)?theme-/.test(name));
      return classes ? mergeClasses(classes, extra) : defaults.bodyClasses(page, extra);
    },
    documentTitle: (page) => phpOutputOf(page)?.documentTitle ?? defaults.documentTitle(page),
    archiveTitle: (page) => phpOutputOf(page)?.archiveTitle ?? defaults.archiveTitle(page),
    archiveDescription: (page) => phpOutputOf(page)?.archiveDescription ?? defaults.archiveDescription(page),
    head: (page) => headOf(page.query) ?? defaults.head(page),
    styles(page, options) {
      const php = phpOutputOf(page);
      return php && styles.prepare(php, options);
    },
    footer: (page) => phpOutputOf(page)?.footer ?? '',
    sidebar: (id, page) => parts.sidebar(id, phpOutputOf(page)),
  };
}

function visitedHead(php: PhpPageOutput, { flags, posts }: MainQuery, hasVisits: boolean): SourceHead {
  const { html, tags } = cleanHead(php.head);
  const { removed = [] } = php;
  const hasSeoPlugin =
    removed.includes('canonical') || tags.some(({ key }) => key === 'description' || key.startsWith('og:'));
  const omittedLinks: SourceHead['omittedLinks'] = ['other-feeds'];
  // Plugin 0.1.0 leaves the site's own feed to the server.
  if (hasVisits) omittedLinks.push('site-feed');
  // WordPress prints a canonical link for every stored post, so a missing one was removed on purpose.
  if (hasSeoPlugin || (flags.includes('singular') && (posts[0]?.id ?? 0) > 0)) omittedLinks.push('canonical');
  if (removed.includes('oembed')) omittedLinks.push('oembed');
  return { html, tags, hasSeoPlugin, omittedLinks };
}
