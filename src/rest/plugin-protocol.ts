/** The protocol version that this release uses. The plugin reports the range of versions that it supports. */
export const PROTOCOL = 1;
