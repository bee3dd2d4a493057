import type { z } from 'zod';
import type { DependencyCollector } from '../../cache/index.ts';
import { type HtmlElement, topLevelElements } from '../../html/index.ts';
import { absoluteLinkRewriter } from '../../links/index.ts';
import type { Site } from '../../records/index.ts';
import type { schemas } from './schemas.ts';

type PieceAssets = z.infer<typeof schemas.rendered>['assets'];

/** The endings that WordPress adds to the id of a script or a style, for its inline code. */
const INLINE_ID = /(?<=-js)-(?:extra|before|after|translations)$|-(?:inline|rtl)(?=-css$)/;

/** Shares out the footer of a visit among the calls, posts or sidebars that were rendered in it. */
export class FooterAssets {
  readonly #elements: (HtmlElement & { owner: string })[];
  readonly #claimed: Set<string>;
  readonly #hasPage: boolean;
  readonly #rewrite: (html: string) => string;

  /** @param pageFooter The footer of the page's own visit. Undefined on a theme's route. */
  constructor(site: Site, footer: string, pageFooter: string | undefined, pieces: { assets?: PieceAssets }[]) {
    const links = absoluteLinkRewriter(site);
    this.#rewrite = (html) => links.rewriteHtml(html);
    this.#hasPage = pageFooter !== undefined;
    this.#claimed = new Set(pieces.flatMap(({ assets }) => assets?.ids ?? []));
    const all = topLevelElements(this.#rewrite(footer));
    const added = addedElements(all, topLevelElements(pageFooter ?? ''));
    this.#elements = all.flatMap((element) => {
      const owner = element.attributes.id?.replace(INLINE_ID, '') ?? '';
      return this.#claimed.has(owner) || added.has(element) ? { ...element, owner } : [];
    });
  }

  get hasUnclaimed(): boolean {
    return this.#elements.some(({ owner }) => !this.#claimed.has(owner));
  }

  /** What one piece enqueued, and what else is new in the footer, such as an import map or a dialog. */
  of(assets: PieceAssets): string[] {
    const own = new Set(assets?.ids);
    const getsUnclaimed = this.#hasPage || own.size > 0;
    const elements = this.#elements.filter(({ owner }) => (this.#claimed.has(owner) ? own.has(owner) : getsUnclaimed));
    return [...elements.map(({ html }) => html), ...(assets?.inline ?? []).map(this.#rewrite)];
  }
}

/** Makes a cache entry bring these elements to every page that reads it. */
export function attachAssets(collector: DependencyCollector, attachments: string[] | undefined): void {
  if (attachments?.length) collector.add({ tags: [], expires: Infinity, attachments });
}

/** An element that differs from the page's only in a nonce or a random id is not new, so elements are counted by kind. */
function addedElements(elements: HtmlElement[], onPage: HtmlElement[]): Set<HtmlElement> {
  const kindOf = ({ name, attributes }: HtmlElement) =>
    `${name} ${attributes.id ?? attributes.class ?? ''}`.replace(/[\da-f]+/g, (word) => (/\d/.test(word) ? '0' : word));
  const surplus = new Map<string, number>();
  for (const element of elements) surplus.set(kindOf(element), (surplus.get(kindOf(element)) ?? 0) + 1);
  for (const element of onPage) surplus.set(kindOf(element), (surplus.get(kindOf(element)) ?? 0) - 1);
  const known = new Set(onPage.map(({ html }) => html));
  const isMergeable = ({ attributes }: HtmlElement) => /^(?:importmap|application\/json)$/.test(attributes.type ?? '');
  return new Set(
    elements.filter(
      (element) => !known.has(element.html) && (isMergeable(element) || (surplus.get(kindOf(element)) ?? 0) > 0),
    ),
  );
}
