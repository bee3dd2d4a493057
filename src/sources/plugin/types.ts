import type { MainQuery } from '../../query/index.ts';
import type { CommentRecord, MenuRecord, PostRecord } from '../../records/index.ts';
import type { ProbedSite } from '../shared/site.ts';

// What this source knows besides the common records. No code outside this folder sees it.

export interface PluginSite extends ProbedSite {
  plugin?: PluginInfo;
}

export interface PluginInfo {
  menus: MenuRecord[];
  /** False for release 0.1.0, which reports only pages and redirects. */
  hasVisits: boolean;
  headless?: HeadlessRedirect;
}

/** Nothing, if the site's settings did not come from the plugin. */
export function pluginOf(site: PluginSite): PluginInfo | undefined {
  return site.plugin;
}

/** The PHP callback by which a site sends all its visitors to a frontend, and that frontend's URL. */
export interface HeadlessRedirect {
  callback: string;
  target: string;
}

export interface PluginPost extends PostRecord {
  /** The output of PHP's template tags. A summary of a post has none. */
  printed?: { title: string; classes: string[]; excerpt?: string; parts: number; commentCount: number };
}

export interface PluginQuery extends MainQuery {
  /** Missing if the query is not from a visit, as for a theme's own route. */
  printed?: PhpPageOutput;
}

/** What WordPress's own tags give for a page. */
export interface PhpPageOutput {
  /** The address that it ran the query for. */
  address: string;
  /** PHP's file names. */
  hierarchy: string[];
  bodyClasses: string[];
  documentTitle: string;
  archiveTitle: string;
  archiveDescription: string;
  head: string;
  footer: string;
  /** `the_content()` of a single post. */
  content: string | undefined;
  /** The comments that a single post shows, unless they are too many to come with it. */
  comments: CommentRecord[] | undefined;
  /** Which of `canonical` and `oembed` a plugin has taken out of the head. Plugin 0.1.0 does not say. */
  removed?: string[];
  /** The name of the plugin's template that WordPress chose. */
  template: string | undefined;
  /** Whether `content` is the output of a plugin's template. */
  isPluginContent: boolean;
}
