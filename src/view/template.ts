import { compile, type Program } from './compiler/compiler.ts';
import { SourceError } from './compiler/source-error.ts';
import type { View } from './host.ts';
import { viewName } from './names.ts';
import { EncodingError, readText } from './read-text.ts';
import { messageOf, ViewError, type ViewLocation } from './view-error.ts';

/** A view's file, compiled when it is first rendered. */
export class Template {
  /** Where it is inside its view folder, such as `partials/card.njk`. */
  readonly path: string;
  readonly view: View;
  #program: Program | undefined;

  constructor(path: string, file: string) {
    this.path = path;
    this.view = Object.freeze({ name: viewName(path), file });
  }

  /** `requester` is asked for its trail only if there is an error to report. */
  load(requester?: { trail(): ViewLocation[] }): Program {
    try {
      this.#program ??= compile(readText(this.view.file));
      return this.#program;
    } catch (error) {
      const at = (line: number) => [{ file: this.view.file, line }, ...(requester?.trail() ?? [])];
      if (error instanceof SourceError) throw new ViewError('VIEW_SYNTAX', error.message, at(error.line), error);
      if (error instanceof EncodingError) throw new ViewError('VIEW_UNREADABLE', error.reason, at(error.line), error);
      throw new ViewError('VIEW_UNREADABLE', messageOf(error), at(1), error);
    }
  }
}
