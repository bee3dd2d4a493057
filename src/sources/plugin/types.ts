import type { MainQuery } from '../../query/index.ts';
import type { CommentRecord, MenuRecord, PostRecord, RelayOptions } from '../../records/index.ts';
import type { SiteWithThemePagesFlag } from '../shared/site.ts';

// The plugin source's additions to the common records. They are private to src/sources/.

export interface PluginSite extends SiteWithThemePagesFlag {
  plugin?: PluginInfo;
}

export interface PluginInfo {
  menus: MenuRecord[];
  /** False for release 0.1.0, which reports only pages and redirects. */
  hasVisits: boolean;
  /** Whether the plugin can run functions for views. */
  hasCalls: boolean;
  /** Missing if the plugin cannot take visitors' forms and cookies. */
  backend?: Pick<RelayOptions, 'codeFolders' | 'uploads' | 'restPrefix' | 'loginCookies'>;
  /** False if the web server redirects or blocks the URLs of pages, so that visits must use the REST route. */
  visitsAtOwnUrl: boolean;
  headless?: HeadlessRedirect;
  /** The handles of the stylesheets of plugins' blocks. */
  blockStyles: string[];
  /** A page with this key has no context of its own. */
  contextKey?: string;
}

/** Undefined if the site was not discovered through the plugin. */
export function pluginInfoOf(site: PluginSite): PluginInfo | undefined {
  return site.plugin;
}

/** The PHP callback that redirects all of a site's visitors to a frontend, and that frontend's URL. */
export interface HeadlessRedirect {
  callback: string;
  target: string;
}

export interface PluginPost extends PostRecord {
  /** The output of PHP's template tags. A summary of a post has none. */
  php?: { title: string; classes: string[]; excerpt?: string; parts: number; commentCount: number };
}

export interface PluginQuery extends MainQuery {
  /** Missing if the query is not from a visit, as for a theme's own route. */
  php?: PhpPageOutput;
}

/** The output of PHP's template tags for a page. */
export interface PhpPageOutput {
  /** The URL that was visited. */
  url: string;
  /** The URL to visit for further parts of the page. */
  urlForParts: string;
  /** The token and the featured image of a preview. */
  preview?: { preview: string; thumbnail?: number };
  /** What `wp_body_open` and the other theme hooks printed. */
  hooks?: Record<string, string>;
  /** Whether another plugin changes menus. */
  filtersMenus?: boolean;
  filtersCommentForm?: boolean;
  /** The template hierarchy, as PHP file names. */
  hierarchy: string[];
  bodyClasses: string[];
  documentTitle: string;
  archiveTitle: string;
  archiveDescription: string;
  head: string;
  footer: string;
  /** `the_content()` of a single post. */
  content: string | undefined;
  /** The comments of a single post. Undefined if there are too many to send with the page. */
  comments: CommentRecord[] | undefined;
  /** Which of `canonical` and `oembed` a plugin removed from the head. Plugin 0.1.0 does not send this. */
  removed?: string[];
  /** The name of the plugin's template that WordPress chose. */
  template: string | undefined;
  /** Whether `content` is the output of a plugin's template. */
  isPluginContent: boolean;
}
