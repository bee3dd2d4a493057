import type { DependencyCollector } from '../cache/index.ts';
import type { LinkRewriter } from '../links/index.ts';
import type { MainQuery, RequestUrl, ResolvedUrl } from '../query/index.ts';
import type { ContextLocator, RecordSource, Site } from '../records/index.ts';
import type { RestClient } from '../rest/index.ts';
import type { Awaitable } from '../support/index.ts';
import type { PhpRunner } from './php-calls.ts';
import type { TemplateTags } from './template-tags.ts';

/** Where a site's data comes from: the stock REST API, or the companion plugin. No other code knows which. */
export interface Source extends RecordSource {
  readonly templateTags: TemplateTags;
  /** Missing if the source cannot run PHP. */
  readonly php?: PhpRunner;
  /** What a visitor gets at a URL: a main query for the theme, a redirect, or a forwarded response. */
  resolve(url: RequestUrl): Promise<ResolvedUrl>;
  /** Whether a path is WordPress's own, so that a visitor's cookies and form may be sent there. Missing if they never may. */
  acceptsVisitorAt?(path: string): Awaitable<boolean>;
  /** The site's settings in a context that `resolve` has named. */
  describeContext?(locator: ContextLocator, collector: DependencyCollector): Promise<Site>;
  /** The main query of an editor's preview, or nothing if WordPress does not accept the token. */
  preview(token: string, thumbnail: number): Promise<MainQuery | undefined>;
  postsPerPage(): Awaitable<number>;
  /** The id of the page that lists the posts, or 0. */
  postsPage(): Awaitable<number>;
  submitComment(submission: CommentSubmission): Promise<CommentResult>;
}

/** What a source needs to make a request and turn the response into records. */
export interface SourceConnection {
  client: RestClient;
  site: Site;
  links: LinkRewriter;
  /** Logs a warning about the site, once. */
  warn(message: string): void;
}

export interface CommentSubmission {
  post: number;
  /** Every field of the form, so that other plugins receive the fields that they added. */
  fields: [name: string, value: string][];
  /** The visitor's IP address and browser, for WordPress's flood rule and for spam filters. */
  ipAddress: string | undefined;
  userAgent: string;
  /** The password of a protected post. */
  password?: string;
}

export type CommentResult =
  | { outcome: 'approved'; link: string }
  | { outcome: 'held'; id: number }
  | { outcome: 'refused'; status: number; message: string | undefined };
