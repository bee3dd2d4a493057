import { viewName } from '../view/index.ts';
import { validateCacheOptions } from './cacheable.ts';
import type { ComposerClass } from './composer.ts';

export interface ComposerBinding {
  /** The file's path below composers/, such as `Partials/PageHeader`. Used in cache tags and errors. */
  name: string;
  composer: ComposerClass;
  patterns: string[];
  file?: string;
}

/** Records which composers are bound to which views. */
export class ComposerBindings {
  readonly all: ComposerBinding[] = [];
  readonly #byView = new Map<string, ComposerBinding[]>();

  add(name: string, composer: ComposerClass, views = composer.views, file?: string): void {
    const patterns = [views ?? viewNameOfComposer(name)].flat();
    if (!patterns.every((pattern) => typeof pattern === 'string')) {
      throw new TypeError(`${name}'s "static views" must be a view's name, or a list of them.`);
    }
    if (typeof composer.cache === 'object') validateCacheOptions(`${name}'s "static cache"`, composer.cache);
    // A name is part of a cache key, so no two classes may share one.
    const isTaken = this.all.some((other) => other.name === name && other.composer !== composer);
    this.all.push({
      name: isTaken ? `${name}-${this.all.length}` : name,
      composer,
      file,
      patterns: patterns.map(viewName),
    });
    this.#byView.clear();
  }

  /** A view's composers, lowest priority first: wildcard matches, then exact matches. */
  of(view: string): ComposerBinding[] {
    let found = this.#byView.get(view);
    if (!found) {
      const exact = this.all.filter(({ patterns }) => patterns.includes(view));
      const wildcard = this.all.filter(
        (binding) => !exact.includes(binding) && binding.patterns.some((pattern) => matchesViewPattern(pattern, view)),
      );
      found = [...wildcard, ...exact];
      this.#byView.set(view, found);
    }
    return found;
  }

  nameOf(composer: ComposerClass): string {
    return this.all.find((binding) => binding.composer === composer)?.name ?? composer.name;
  }
}

export function matchesViewPattern(pattern: string, view: string): boolean {
  const pieces = pattern.split('*').map((piece) => piece.replace(/[^\w-]/g, '\\$&'));
  return new RegExp(`^${pieces.join('.*')}$`).test(view);
}

/** The view that a composer is bound to by default: `Partials/PageHeader` gives `partials.page-header`. */
export function viewNameOfComposer(path: string): string {
  return path
    .replace(/(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, '-')
    .toLowerCase()
    .replaceAll('/', '.');
}
