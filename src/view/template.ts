import { EncodingError, messageOf, readText } from '../support/index.ts';
import { compile, type Program } from './compiler/compiler.ts';
import { TemplateSyntaxError } from './compiler/template-syntax-error.ts';
import type { CompilerOptions, Engine } from './compiler-options.ts';
import type { View } from './environment.ts';
import { viewName } from './names.ts';
import { wrapViewEngine } from './runtime/engine.ts';
import { ViewError, type ViewLocation } from './view-error.ts';

/** The code that loads a view. `locations()` is called only if there is an error to report. */
interface Requester {
  locations(): ViewLocation[];
}

/** A view's file, compiled when it is first rendered. */
export class Template {
  /** The path inside its view folder, such as `partials/card.njk` or `shop::cart.njk`. */
  readonly path: string;
  readonly view: View;
  readonly #compilerOptions: CompilerOptions;
  #program: Program | undefined;

  constructor(path: string, file: string, compilerOptions: CompilerOptions, name?: string) {
    const extension = compilerOptions.extensionOf(path);
    this.path = path;
    this.view = Object.freeze({ name: name ?? viewName(extension ? path.slice(0, -extension.length) : path), file });
    this.#compilerOptions = compilerOptions;
    if (extension) this.#program = wrapViewEngine(compilerOptions.engines.get(extension) as Engine, file);
  }

  load(requester?: Requester): Program {
    this.#program ??= compileView(this.view.file, readView, this.#compilerOptions, requester);
    return this.#program;
  }
}

/** Reads and compiles a view. Any failure is a `ViewError`. */
export function compileView(
  file: string,
  read: (file: string) => string,
  compilerOptions: CompilerOptions,
  requester?: Requester,
): Program {
  try {
    return compile(read(file), compilerOptions);
  } catch (error) {
    const at = (line: number) => [{ file, line }, ...(requester?.locations() ?? [])];
    if (error instanceof TemplateSyntaxError) throw new ViewError('VIEW_SYNTAX', error.message, at(error.line), error);
    if (error instanceof EncodingError) throw new ViewError('VIEW_UNREADABLE', error.reason, at(error.line), error);
    throw new ViewError('VIEW_UNREADABLE', messageOf(error), at(1), error);
  }
}

/** Normalizes line endings, so that a view renders the same whichever editor or Git setting wrote the file. */
function readView(file: string): string {
  return readText(file).replace(/\r\n?/g, '\n');
}
