/**
 * An error in the theme's assets. Its message is one line, with the cause and the fix.
 *
 * @example
 * ```ts
 * import { AssetError, ViewError } from 'wp-node';
 *
 * // An error that is thrown inside a view becomes the `cause` of a ViewError.
 * const isAssetFailure = (error: unknown) => (error instanceof ViewError ? error.cause : error) instanceof AssetError;
 * ```
 */
export class AssetError extends Error {
  override readonly name = 'AssetError';
}
