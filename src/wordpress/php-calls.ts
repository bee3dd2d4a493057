import type { Awaitable } from '../support/index.ts';
import type { CurrentPage } from './template-tags.ts';

/** The key that marks a post, term, user or error among JSON values. */
export const TYPE_KEY = '$wp';

/** A call of a PHP function. Posts, terms and users in it are marked with `TYPE_KEY`, and have only an id. */
export interface PhpCall {
  name: string;
  args: unknown[];
  /** The current post. */
  post?: { [TYPE_KEY]: 'post'; id: number; accessToken?: string };
}

/** Posts, terms and users in `value` are marked with `TYPE_KEY`, and have a `record`. */
export interface PhpCallResult {
  printed?: string;
  value?: unknown;
  /** True for a hook that has no callbacks. */
  isUnhooked?: boolean;
}

/** Runs PHP functions inside a page's visit. */
export interface PhpRunner {
  call(call: PhpCall, page: CurrentPage): Awaitable<PhpCallResult>;
  /** Starts the calls that this view made last time. Returns a function to call when the view has rendered. */
  prefetch?(view: string, page: CurrentPage): () => void;
  /** Whether other plugins change menus, so that WordPress must render them. */
  filtersMenus?(page: CurrentPage): boolean;
  /** The same for the comment form. */
  filtersCommentForm?(page: CurrentPage): boolean;
}

/**
 * A PHP function could not be called: WordPress refused it, it failed, or there is no plugin.
 *
 * @example
 * ```ts
 * import { type Facade, PhpError } from 'wp-node';
 *
 * const breadcrumbs = (wp: Facade) =>
 *   wp.php('yoast_breadcrumb').catch((error) => (error instanceof PhpError && error.isUndefined ? '' : Promise.reject(error)));
 * ```
 */
export class PhpError extends Error {
  override readonly name = 'PhpError';

  /** @param isUndefined Whether there is no such function. */
  constructor(
    message: string,
    readonly isUndefined = false,
  ) {
    super(message);
  }
}

/** A call as a view might have written it, for messages. */
export function describeCall({ name, args }: Pick<PhpCall, 'name' | 'args'>): string {
  return name === 'do_action' || name === 'apply_filters' ? `${name}(${JSON.stringify(args[0])})` : `${name}()`;
}
