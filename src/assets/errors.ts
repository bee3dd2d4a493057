/** A mistake in the theme's assets. Its message is one line, with the cause and the cure. */
export class AssetError extends Error {
  override readonly name = 'AssetError';
}
