import type { z } from 'zod';
import type { DependencyCollector } from '../../cache/index.ts';
import { cacheTags, tagsForComments, tagsForRenderedHtml } from '../../invalidation/index.ts';
import type { LinkRewriter } from '../../links/index.ts';
import type { CommentRecord } from '../../records/index.ts';
import type { Awaitable } from '../../support/index.ts';
import { BatchLoader, type ContentOptions, type SourceConnection, type WordPress } from '../../wordpress/index.ts';
import { validateResponse } from './api.ts';
import { attachAssets, FooterAssets } from './footer-assets.ts';
import { rewriteCommentLinks } from './record-links.ts';
import { schemas } from './schemas.ts';
import type { PluginOptions } from './source.ts';
import type { PhpPageOutput } from './types.ts';
import { type VisitParams, type VisitResult, visit } from './visit.ts';

/** HTML that WordPress rendered, and the data that it depends on. */
export type RenderedHtml = z.infer<typeof schemas.rendered>;

interface Part<T> {
  /** Undefined if WordPress refuses the page that contains the part. */
  value: T | undefined;
  result: VisitResult;
  /** The scripts and styles that the part enqueued. */
  assets?: string[];
}

export function rewriteRenderedLinks({ html }: RenderedHtml, links: LinkRewriter): string {
  return links.rewriteHtml(html);
}

/** Content, sidebars and comments. The plugin renders each in a visit of the page that prints it. */
export class PagePartLoader {
  readonly #wordpress: WordPress;
  readonly #options: PluginOptions;
  /** Batches are per request, because WordPress may render different content for each visitor. */
  readonly #batches = new WeakMap<DependencyCollector, Map<string, BatchLoader<number, Part<RenderedHtml>>>>();

  constructor(wordpress: WordPress, options: PluginOptions) {
    this.#wordpress = wordpress;
    this.#options = options;
  }

  /** @param php Undefined on a theme's own route, which uses the home page. */
  content(id: number, php: PhpPageOutput | undefined, options: ContentOptions): Awaitable<string> {
    const url = php?.url ?? '/';
    const params = { ...pagePartVisitParams(php), blocks: this.#options.blocks(), ...options };
    const group = JSON.stringify(params);
    return this.#rememberHtml(`content:${id}:${group}`, [cacheTags.post(id)], url, ({ root }) => {
      const batches = this.#batches.get(root) ?? new Map();
      const batch =
        batches.get(group) ??
        new BatchLoader(this.#wordpress.cache, (ids: number[]) => this.#loadContents({ ...params, ids }, php));
      this.#batches.set(root, batches.set(group, batch));
      return batch.get(id);
    });
  }

  sidebar(id: string, php: PhpPageOutput | undefined): Awaitable<string> {
    const params = { ...pagePartVisitParams(php), sidebar: id };
    return this.#rememberHtml(`sidebar:${JSON.stringify(params)}`, [cacheTags.menus], params.address, async () => {
      const { value, result } = await this.#fetchPart(params, schemas.rendered);
      const footer = await this.#footerOf(result, php, value ? [value] : []);
      return { value, result, assets: footer.of(value?.assets) };
    });
  }

  /** The comments that `comments_template()` would show. */
  comments(post: number, url: string): Awaitable<CommentRecord[]> {
    return this.#wordpress.rememberVisit(`thread:${post}:${url}`, async ({ links }, collector) => {
      const { value = [], result } = await this.#fetchPart({ address: url, comments: post }, schemas.comments);
      collector.tag(tagsForComments({ post }, value));
      this.#applyPolicy(result, url, collector);
      return value.map((comment) => rewriteCommentLinks(comment, links));
    });
  }

  #rememberHtml(
    key: string,
    baseTags: string[],
    url: string,
    load: (collector: DependencyCollector) => Promise<Part<RenderedHtml>>,
  ) {
    return this.#wordpress.rememberVisit(key, async ({ links }, collector) => {
      const { value = { html: '', posts: [], lists: false }, result, assets } = await load(collector);
      attachAssets(collector, assets);
      collector.tag([...baseTags, ...tagsForRenderedHtml(value)]);
      this.#applyPolicy(result, url, collector);
      return rewriteRenderedLinks(value, links);
    });
  }

  #applyPolicy(result: VisitResult, url: string, collector: DependencyCollector): void {
    this.#options.policy.apply(result, url, collector);
    collector.lowPriority = url.includes('?');
    // A part that is empty because of a refusal must not stay cached after the refusal ends.
    if (result.outcome.kind !== 'part') collector.shareable = false;
  }

  async #loadContents(
    params: VisitParams & { ids: number[] },
    php: PhpPageOutput | undefined,
  ): Promise<Map<number, Part<RenderedHtml>>> {
    const { value: contents = [], result } = await this.#fetchPart(params, schemas.contents);
    const footer = await this.#footerOf(result, php, contents);
    const byId = new Map(contents.map((value) => [value.id, { value, result, assets: footer.of(value.assets) }]));
    return new Map(params.ids.map((id) => [id, byId.get(id) ?? { value: undefined, result }]));
  }

  async #footerOf({ outcome }: VisitResult, php: PhpPageOutput | undefined, pieces: RenderedHtml[]) {
    const footer = (outcome.kind === 'part' && outcome.footer) || '';
    return new FooterAssets(await this.#wordpress.site(), footer, php?.footer, pieces);
  }

  async #fetchPart<T>(params: VisitParams, schema: z.ZodType<T>): Promise<Part<T>> {
    const result = await visitForPart(await this.#wordpress.connection(), params, this.#options);
    const { outcome } = result;
    return { result, value: outcome.kind === 'part' ? validateResponse('query', schema, outcome.value) : undefined };
  }
}

/** The params of a visit that renders pieces of a page, and reports what they enqueue. */
export function pagePartVisitParams(php: PhpPageOutput | undefined): VisitParams {
  return { address: php?.urlForParts ?? '/', assets: php ? 'page' : 'route' };
}

/** Visits a page for some of its data. A theme's route uses the home page, which may redirect to that of a language. */
export async function visitForPart(
  connection: SourceConnection,
  params: VisitParams,
  { session }: PluginOptions,
): Promise<VisitResult> {
  if (session) return session.visitPart(connection, params);
  const result = await visit(connection, params);
  const target = result.outcome.kind === 'redirect' && connection.links.pagePathOf(result.outcome.location);
  return target && params.address === '/' ? visit(connection, { ...params, address: target }) : result;
}
