import type { ClassList } from '../formatting/index.ts';
import type { HeadTag, HtmlWithPreencodedChunks } from '../html/index.ts';
import type { MainQuery, RequestUrl } from '../query/index.ts';
import type { CommentRecord, PostRecord, Site } from '../records/index.ts';
import type { Awaitable } from '../support/index.ts';

/** How `the_content()` was called. */
export interface ContentOptions {
  moreText?: string;
  stripTeaser?: boolean;
  /** All parts, and no teaser. */
  whole?: boolean;
}

/** The page being rendered. Reading a member makes the current cache entry depend on it, so read only what is needed. */
export interface CurrentPage {
  readonly site: Site;
  readonly query: MainQuery;
  readonly url: RequestUrl;
  /** False for a URL that a visitor may have made up, such as a search. */
  readonly isCanonical?: boolean;
  /** The cookies and headers that the theme has read, by their names for `requestValue()`. */
  readonly visitorData?: ReadonlyMap<string, string>;
}

/** A block in a post's content. `html` is WordPress's markup for it, and `content` what is inside its outer element. */
export interface RenderedBlock {
  name: string;
  attributes: object;
  /** The formatted fields of an ACF block. */
  fields?: Record<string, unknown>;
  html: string;
  content: string;
}

/** Renders a block with the theme's view for it, if there is one. */
export type BlockRenderer = (block: RenderedBlock) => Promise<string> | undefined;

/** What WordPress and its plugins put in a page's `<head>`. The facade adds the tags that are still missing. */
export interface SourceHead {
  html: string;
  /** The tags in `html`. */
  tags: HeadTag[];
  hasSeoPlugin: boolean;
  /** For a robots tag and a canonical link that `html` does not have. */
  robots?: string;
  canonical?: string;
  /** Links that the facade must not add, because WordPress has printed them or has left them out on purpose. */
  omittedLinks: ('canonical' | 'oembed' | 'site-feed' | 'other-feeds')[];
}

export interface StyleOptions {
  /** Stylesheets of up to this many bytes are printed in the page, in place of their links. */
  inline?: number;
  /** Gives every page the styles of all of core's blocks, for a theme whose scripts add blocks later. */
  allBlocks?: boolean;
}

export interface PageTransform {
  /** All that `apply` reads besides the HTML and the theme. */
  inputs: readonly unknown[];
  apply(html: string): HtmlWithPreencodedChunks;
}

/** The output of the template tags that PHP filters. A source fetches or computes it. All text is HTML. */
export interface TemplateTags {
  /** `get_the_title()` */
  title(post: PostRecord): string;
  /** `the_content()` */
  content(post: PostRecord, page: CurrentPage, options: ContentOptions, renderBlock: BlockRenderer): Awaitable<string>;
  /** How many parts `<!--nextpage-->` divides a post into. */
  partCount(post: PostRecord): number;
  /** `get_the_excerpt()` */
  excerpt(post: PostRecord, page: CurrentPage): string;
  /** `the_excerpt()` */
  formattedExcerpt(post: PostRecord, page: CurrentPage): string;
  /** As `excerpt`, but without text that a plugin hides in `the_excerpt()`. */
  publicExcerpt(post: PostRecord, page: CurrentPage): string;
  /** Text for the meta description of a post's page. */
  description(post: PostRecord, page: CurrentPage): string;
  /** `get_post_class()` */
  postClasses(post: PostRecord, page: CurrentPage, extra: ClassList): Awaitable<string[]>;
  /** The comments that `comments_template()` would list, on all their pages. */
  comments(post: PostRecord, page: CurrentPage): Awaitable<CommentRecord[]>;
  /** `get_comments_number()` */
  commentCount(post: PostRecord): Awaitable<number>;
  /** The names of the views that could show the page, best first. */
  hierarchy(page: CurrentPage): string[];
  /** `get_body_class()` */
  bodyClasses(page: CurrentPage, extra: ClassList): Awaitable<string[]>;
  /** `wp_get_document_title()` */
  documentTitle(page: CurrentPage): string;
  /** `get_the_archive_title()` */
  archiveTitle(page: CurrentPage): string;
  /** `get_the_archive_description()` */
  archiveDescription(page: CurrentPage): string;
  /** `wp_head()` */
  head(page: CurrentPage): Awaitable<SourceHead>;
  /** `wp_footer()` */
  footer(page: CurrentPage): string;
  /** Prepares the stylesheets that `wp_head()` links to. Missing if it has none. */
  styles?(page: CurrentPage, options: StyleOptions): Awaitable<PageTransform | undefined>;
  /** `dynamic_sidebar()` */
  sidebar(id: string, page: CurrentPage): Awaitable<string>;
}
