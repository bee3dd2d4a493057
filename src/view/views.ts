import { Finder } from './finder.ts';
import type { Data, Host, View } from './host.ts';
import { Frame } from './runtime/frame.ts';
import { Library } from './runtime/library.ts';
import { renderPage } from './runtime/page.ts';
import { Rendering } from './runtime/rendering.ts';
import { ViewError } from './view-error.ts';

/** The views in a list of folders. Files are read once: to see changes, make a new instance. */
export class Views {
  readonly #finder: Finder;
  readonly #library = new Library();

  /** Where several of the `paths` have a view, the earliest wins. */
  constructor(options: { paths: string[] }) {
    this.#finder = new Finder(options.paths);
  }

  exists(name: string): boolean {
    return this.first([name]) !== undefined;
  }

  /** The first of the candidates that exists. */
  first(names: readonly string[]): View | undefined {
    return this.#finder.first(names)?.view;
  }

  /** Renders a view, or the first of several that exists. Rejects with a `ViewError`. */
  async render(name: string | readonly string[], data: Data = {}, host: Host = { shared: {} }): Promise<string> {
    const names = typeof name === 'string' ? [name] : name;
    const template = this.#finder.first(names);
    if (!template) throw new ViewError('VIEW_NOT_FOUND', this.#finder.explainMissing(names));

    const job = { finder: this.#finder, library: this.#library, host, deferred: 0 };
    return renderPage(Frame.start(job, new Rendering(template), data));
  }
}
