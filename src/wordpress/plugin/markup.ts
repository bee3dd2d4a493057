import type { Awaitable } from '../../support/index.ts';
import type { Links } from '../links.ts';
import { tagsOfImages } from '../posts/post-tags.ts';
import type { Reader } from '../reader.ts';
import { Batch } from '../rest/batch.ts';
import { tags } from '../tags.ts';
import { ask } from './ask.ts';

/** Markup that WordPress rendered, and what it read to do so. */
export interface Rendered {
  html: string;
  posts: number[];
  lists: boolean;
}

/** How `the_content()` was called. */
export interface ContentOptions {
  moreText?: string;
  stripTeaser?: boolean;
  /** All parts, and no teaser. */
  whole?: boolean;
}

export function adoptMarkup({ html }: Rendered, links: Links): string {
  return links.inHtml(html);
}

export function tagsOfMarkup({ html, posts, lists }: Rendered): string[] {
  return [...posts.map(tags.post), ...tagsOfImages(html), ...(lists ? [tags.outline] : [])];
}

/** Content and sidebars, which the plugin renders within the main query of the page that prints them. */
export class Markups {
  readonly #reader: Reader;
  readonly #blocks: () => string[];
  readonly #batches = new Map<string, Batch<number, Rendered>>();

  constructor(reader: Reader, blocks: () => string[]) {
    this.#reader = reader;
    this.#blocks = blocks;
  }

  content(id: number, address: string, options: ContentOptions): Awaitable<string> {
    const question = { address, blocks: this.#blocks(), ...options };
    const group = JSON.stringify(question);
    return this.#read(`content:${id}:${group}`, [tags.post(id)], address, () => {
      const batch = this.#batches.get(group) ?? new Batch((ids) => this.#loadContents(group, { ...question, ids }));
      this.#batches.set(group, batch);
      return batch.get(id);
    });
  }

  sidebar(id: string, address: string): Awaitable<string> {
    return this.#read(`sidebar:${id}:${address}`, [tags.menus], address, async () =>
      ask<Rendered>((await this.#reader.connect()).client, 'query', { address, sidebar: id }),
    );
  }

  #read(key: string, own: string[], address: string, render: () => Promise<Rendered | undefined>): Awaitable<string> {
    return this.#reader.read(key, async ({ links }, trace) => {
      const rendered = (await render()) ?? { html: '', posts: [], lists: false };
      trace.tag([...own, ...tagsOfMarkup(rendered)]);
      trace.minor = address.includes('?');
      return adoptMarkup(rendered, links);
    });
  }

  async #loadContents(group: string, question: object): Promise<Map<number, Rendered>> {
    this.#batches.delete(group);
    const answers = await ask<(Rendered & { id: number })[]>((await this.#reader.connect()).client, 'query', question);
    return new Map(answers.map((answer) => [answer.id, answer]));
  }
}
