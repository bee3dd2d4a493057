import type { Source, SourceConnection, WordPress } from '../../wordpress/index.ts';
import { CrawlerFiles } from '../shared/crawler-files.ts';
import { resolveUrl } from '../shared/resolve.ts';
import { servesThemePages } from '../shared/site.ts';
import { submitComment } from '../shared/submit-comment.ts';
import type { CachePolicy } from './cache-policy.ts';
import type { CallPredictions } from './call-predictions.ts';
import { describeContext } from './context.ts';
import { PagePartLoader } from './page-part-loader.ts';
import { PageStyles } from './page-styles.ts';
import { PluginPhpRunner } from './php-runner.ts';
import { pluginRecords } from './records.ts';
import { PluginRouter } from './router.ts';
import { pluginTemplateTags } from './template-tags.ts';
import { pluginInfoOf } from './types.ts';
import type { VisitorSession } from './visitor-session.ts';

export interface PluginOptions {
  /** The blocks that the theme has views for. */
  blocks(): string[];
  /** The views that can replace a plugin's template. */
  views(): string[];
  policy: CachePolicy;
  predictions: CallPredictions;
  /** Given for a page that is rendered for one visitor. */
  session?: VisitorSession;
}

/** WordPress with the companion plugin, which runs the real main query and template tags. */
export function pluginSource(wordpress: WordPress, connection: SourceConnection, options: PluginOptions): Source {
  const { site } = connection;
  const hasVisits = pluginInfoOf(site)?.hasVisits ?? false;
  // On a site that redirects all visitors, plugin 0.1.0 lets a request with this header through.
  const headers = hasVisits || servesThemePages(site) ? undefined : { 'x-wp-node-quiet': '1' };
  // Only a visit can tell a maintenance plugin's 503 from an outage.
  const files = new CrawlerFiles(wordpress, site, { headers, ignoresFailures: hasVisits });
  const router = new PluginRouter(wordpress, site, files, options);
  const records = pluginRecords(wordpress, connection, options.policy);
  const styles = new PageStyles(wordpress, connection.links, pluginInfoOf(site)?.blockStyles ?? []);
  return {
    ...records,
    templateTags: pluginTemplateTags(
      wordpress,
      new PagePartLoader(wordpress, options),
      hasVisits,
      connection.links,
      styles,
    ),
    php: pluginInfoOf(site)?.hasCalls ? new PluginPhpRunner(wordpress, options) : undefined,
    resolve: (url) => resolveUrl(connection, files, url, (pageUrl) => router.resolve(pageUrl)),
    acceptsVisitorAt: pluginInfoOf(site)?.backend && ((path) => router.acceptsVisitorAt(path)),
    describeContext: (name, collector) => describeContext(connection, name, collector),
    preview: (token, thumbnail) => router.preview(token, thumbnail),
    postsPerPage: () => site.options.posts_per_page ?? 10,
    postsPage: () => (site.showsPostsOnFront ? 0 : (site.options.page_for_posts ?? 0)),
    submitComment: (submission) => submitComment(connection, records, submission),
  };
}
