import type { IncomingMessage, ServerResponse } from 'node:http';
import { findElements } from '../../html/index.ts';
import { isDirectNavigation } from './direct-navigation.ts';
import type { StoredPage } from './stored-page.ts';

export type EarlyHintsMode = 'auto' | 'on' | 'off';

const MAX_LINKS = 8;

/** Tells a browser which stylesheets to fetch while a page is still being rendered. */
export class EarlyHints {
  readonly #mode: EarlyHintsMode;
  #previous: string[] | undefined;
  #links: string[] = [];

  constructor(mode: EarlyHintsMode) {
    this.#mode = mode;
  }

  /** The next page will probably have the stylesheets that the last two had in common. */
  learnFrom({ status, headers, bodies: { identity } }: StoredPage): void {
    if (this.#mode === 'off' || status !== 200 || !identity || headers?.['content-type']) return;
    const html = Buffer.from(identity.buffer, identity.byteOffset, identity.length);
    const head = html.toString('utf8', 0, html.indexOf('</head>'));
    const urls = findElements(
      head,
      (name, { rel, media = 'all' }) => name === 'link' && rel === 'stylesheet' && media === 'all',
    )
      .map(({ attributes }) => ('crossorigin' in attributes ? '' : (attributes.href ?? '')))
      .filter((url) => /^[\w./:?&=%@~+-]{1,300}$/.test(url));
    const common = urls.filter((url) => this.#previous?.includes(url) ?? true);
    this.#links = common.slice(0, MAX_LINKS).map((url) => `<${url}>; rel=preload; as=style`);
    this.#previous = urls;
  }

  send({ method, headers, httpVersion }: IncomingMessage, response: ServerResponse): void {
    if (this.#links.length === 0 || method !== 'GET' || httpVersion !== '1.1') return;
    // Some clients, and nginx before 1.29, take a 103 for the final response. Browsers do not.
    const isSafe =
      this.#mode === 'on' ? headers['sec-fetch-mode'] === 'navigate' : isDirectNavigation((name) => headers[name]);
    if (isSafe) response.writeEarlyHints({ link: this.#links });
  }
}
