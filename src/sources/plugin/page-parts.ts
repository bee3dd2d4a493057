import type { z } from 'zod';
import type { Trace } from '../../cache/index.ts';
import { tags, tagsOfComments, tagsOfMarkup } from '../../invalidation/index.ts';
import type { Links } from '../../links/index.ts';
import type { CommentRecord } from '../../records/index.ts';
import type { Awaitable } from '../../support/index.ts';
import { Batch, type ContentOptions, type WordPress } from '../../wordpress/index.ts';
import { validate } from './api.ts';
import type { CachePolicy } from './cache-policy.ts';
import { adoptComment } from './record-links.ts';
import { schemas } from './schemas.ts';
import { type VisitQuestion, type VisitResult, visit } from './visit.ts';

/** Markup that WordPress rendered, and what it read to do so. */
export type Rendered = z.infer<typeof schemas.rendered>;

interface Part<T> {
  /** Nothing, if WordPress refuses the page that it is part of. */
  value: T | undefined;
  result: VisitResult;
}

export function adoptMarkup({ html }: Rendered, links: Links): string {
  return links.inHtml(html);
}

/** Content, sidebars and comments, which the plugin renders within the visit of the page that prints them. */
export class Markups {
  readonly #wordpress: WordPress;
  readonly #blocks: () => string[];
  readonly #policy: CachePolicy;
  /** By the request that they are for, since WordPress may make content anew for each visitor. */
  readonly #batches = new WeakMap<Trace, Map<string, Batch<number, Part<Rendered>>>>();

  constructor(wordpress: WordPress, blocks: () => string[], policy: CachePolicy) {
    this.#wordpress = wordpress;
    this.#blocks = blocks;
    this.#policy = policy;
  }

  content(id: number, address: string, options: ContentOptions): Awaitable<string> {
    const question = { address, blocks: this.#blocks(), ...options };
    const group = JSON.stringify(question);
    return this.#readMarkup(`content:${id}:${group}`, [tags.post(id)], address, ({ root }) => {
      const batches = this.#batches.get(root) ?? new Map();
      const batch = batches.get(group) ?? new Batch((ids: number[]) => this.#loadContents(question, ids));
      this.#batches.set(root, batches.set(group, batch));
      return batch.get(id);
    });
  }

  sidebar(id: string, address: string): Awaitable<string> {
    return this.#readMarkup(`sidebar:${id}:${address}`, [tags.menus], address, () =>
      this.#ask({ address, sidebar: id }, schemas.rendered),
    );
  }

  /** The comments that `comments_template()` would show. */
  comments(post: number, address: string): Awaitable<CommentRecord[]> {
    return this.#wordpress.read(`thread:${post}:${address}`, async ({ links }, trace) => {
      const { value = [], result } = await this.#ask({ address, comments: post }, schemas.comments);
      trace.tag(tagsOfComments({ post }, value));
      this.#limit(result, address, trace);
      return value.map((comment) => adoptComment(comment, links));
    });
  }

  #readMarkup(key: string, own: string[], address: string, ask: (trace: Trace) => Promise<Part<Rendered>>) {
    return this.#wordpress.read(key, async ({ links }, trace) => {
      const { value = { html: '', posts: [], lists: false }, result } = await ask(trace);
      trace.tag([...own, ...tagsOfMarkup(value)]);
      this.#limit(result, address, trace);
      return adoptMarkup(value, links);
    });
  }

  #limit(result: VisitResult, address: string, trace: Trace): void {
    this.#policy.apply(result, address, trace);
    trace.minor = address.includes('?');
    // What a refusal left empty must not outlast the refusal.
    if (result.outcome.kind !== 'part') trace.shareable = false;
  }

  async #loadContents(question: VisitQuestion, ids: number[]): Promise<Map<number, Part<Rendered>>> {
    const { value = [], result } = await this.#ask({ ...question, ids }, schemas.contents);
    const byId = new Map(value.map((content) => [content.id, content]));
    return new Map(ids.map((id) => [id, { value: byId.get(id), result }]));
  }

  async #ask<T>(question: VisitQuestion, schema: z.ZodType<T>): Promise<Part<T>> {
    const connection = await this.#wordpress.connect();
    let result = await visit(connection, question);
    // A theme's route asks within the home page, which may lead on to a language's own.
    const target = result.outcome.kind === 'redirect' && connection.links.pagePathOf(result.outcome.location);
    if (target && question.address === '/') result = await visit(connection, { ...question, address: target });
    const { outcome } = result;
    return { result, value: outcome.kind === 'part' ? validate('query', schema, outcome.value) : undefined };
  }
}
