/** The way of talking that this release knows. The plugin says which ones it does. */
export const PROTOCOL = 1;
