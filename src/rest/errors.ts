/**
 * WordPress was unavailable, or its response was not usable.
 *
 * @example
 * ```ts
 * import { Composer, WordPressError } from 'wp-node';
 *
 * export default class Events extends Composer {
 *   async events() {
 *     try {
 *       return await this.wp.api('/events/v1/upcoming');
 *     } catch (error) {
 *       if (error instanceof WordPressError && error.code === 'rest_no_route') return [];
 *       throw error;
 *     }
 *   }
 * }
 * ```
 */
export class WordPressError extends Error {
  override readonly name = 'WordPressError';
  /** WordPress's own error code, such as `rest_no_route`, or one from wp-node, such as `timeout`. */
  readonly code: string;
  readonly status: number | undefined;
  /** False if the request itself was wrong, so that a retry would not help. */
  readonly outage: boolean;

  constructor(message: string, details: { code: string; status?: number; outage?: boolean; cause?: unknown }) {
    super(message, { cause: details.cause });
    this.code = details.code;
    this.status = details.status;
    this.outage = details.outage ?? details.status !== 400;
  }
}

/**
 * A template tag was given an argument that it does not support.
 *
 * @example
 * ```ts
 * import { Composer, UnsupportedError } from 'wp-node';
 *
 * export default class Featured extends Composer {
 *   async featured() {
 *     try {
 *       return await this.wp.get_posts({ meta_key: 'featured' }); // Needs the plugin.
 *     } catch (error) {
 *       if (error instanceof UnsupportedError) return [];
 *       throw error;
 *     }
 *   }
 * }
 * ```
 */
export class UnsupportedError extends Error {
  override readonly name = 'UnsupportedError';
}

/** Whether an error, or any error in its `cause` chain, is a WordPress outage. */
export function isOutage(error: unknown): boolean {
  if (error instanceof WordPressError) return error.outage;
  return error instanceof Error && isOutage(error.cause);
}

/** Whether WordPress responded with 401, 403 or 404, as opposed to failing. */
export function isDeniedOrMissing(error: unknown): error is WordPressError {
  return error instanceof WordPressError && [401, 403, 404].includes(error.status ?? 0);
}
