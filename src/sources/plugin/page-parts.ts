import type { z } from 'zod';
import type { DependencyCollector } from '../../cache/index.ts';
import { cacheTags, tagsForComments, tagsForRenderedHtml } from '../../invalidation/index.ts';
import type { LinkRewriter } from '../../links/index.ts';
import type { CommentRecord } from '../../records/index.ts';
import type { Awaitable } from '../../support/index.ts';
import { BatchLoader, type ContentOptions, type WordPress } from '../../wordpress/index.ts';
import { validateResponse } from './api.ts';
import type { CachePolicy } from './cache-policy.ts';
import { rewriteCommentLinks } from './record-links.ts';
import { schemas } from './schemas.ts';
import { type VisitParams, type VisitResult, visit } from './visit.ts';

/** Markup that WordPress rendered, and what it read to do so. */
export type RenderedHtml = z.infer<typeof schemas.rendered>;

interface Part<T> {
  /** Nothing, if WordPress refuses the page that it is part of. */
  value: T | undefined;
  result: VisitResult;
}

export function rewriteRenderedLinks({ html }: RenderedHtml, links: LinkRewriter): string {
  return links.rewriteHtml(html);
}

/** Content, sidebars and comments, which the plugin renders within the visit of the page that prints them. */
export class PageParts {
  readonly #wordpress: WordPress;
  readonly #blocks: () => string[];
  readonly #policy: CachePolicy;
  /** By the request that they are for, since WordPress may make content anew for each visitor. */
  readonly #batches = new WeakMap<DependencyCollector, Map<string, BatchLoader<number, Part<RenderedHtml>>>>();

  constructor(wordpress: WordPress, blocks: () => string[], policy: CachePolicy) {
    this.#wordpress = wordpress;
    this.#blocks = blocks;
    this.#policy = policy;
  }

  content(id: number, url: string, options: ContentOptions): Awaitable<string> {
    const params = { address: url, blocks: this.#blocks(), ...options };
    const group = JSON.stringify(params);
    return this.#readMarkup(`content:${id}:${group}`, [cacheTags.post(id)], url, ({ root }) => {
      const batches = this.#batches.get(root) ?? new Map();
      const batch = batches.get(group) ?? new BatchLoader((ids: number[]) => this.#loadContents(params, ids));
      this.#batches.set(root, batches.set(group, batch));
      return batch.get(id);
    });
  }

  sidebar(id: string, url: string): Awaitable<string> {
    return this.#readMarkup(`sidebar:${id}:${url}`, [cacheTags.menus], url, () =>
      this.#ask({ address: url, sidebar: id }, schemas.rendered),
    );
  }

  /** The comments that `comments_template()` would show. */
  comments(post: number, url: string): Awaitable<CommentRecord[]> {
    return this.#wordpress.remember(`thread:${post}:${url}`, async ({ links }, collector) => {
      const { value = [], result } = await this.#ask({ address: url, comments: post }, schemas.comments);
      collector.tag(tagsForComments({ post }, value));
      this.#limit(result, url, collector);
      return value.map((comment) => rewriteCommentLinks(comment, links));
    });
  }

  #readMarkup(
    key: string,
    own: string[],
    url: string,
    ask: (collector: DependencyCollector) => Promise<Part<RenderedHtml>>,
  ) {
    return this.#wordpress.remember(key, async ({ links }, collector) => {
      const { value = { html: '', posts: [], lists: false }, result } = await ask(collector);
      collector.tag([...own, ...tagsForRenderedHtml(value)]);
      this.#limit(result, url, collector);
      return rewriteRenderedLinks(value, links);
    });
  }

  #limit(result: VisitResult, url: string, collector: DependencyCollector): void {
    this.#policy.apply(result, url, collector);
    collector.lowPriority = url.includes('?');
    // What a refusal left empty must not outlast the refusal.
    if (result.outcome.kind !== 'part') collector.shareable = false;
  }

  async #loadContents(params: VisitParams, ids: number[]): Promise<Map<number, Part<RenderedHtml>>> {
    const { value = [], result } = await this.#ask({ ...params, ids }, schemas.contents);
    const byId = new Map(value.map((content) => [content.id, content]));
    return new Map(ids.map((id) => [id, { value: byId.get(id), result }]));
  }

  async #ask<T>(params: VisitParams, schema: z.ZodType<T>): Promise<Part<T>> {
    const connection = await this.#wordpress.readContext();
    let result = await visit(connection, params);
    // A theme's route asks within the home page, which may lead on to a language's own.
    const target = result.outcome.kind === 'redirect' && connection.links.pagePathOf(result.outcome.location);
    if (target && params.address === '/') result = await visit(connection, { ...params, address: target });
    const { outcome } = result;
    return { result, value: outcome.kind === 'part' ? validateResponse('query', schema, outcome.value) : undefined };
  }
}
