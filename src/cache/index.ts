export { Cache, type EntryOptions } from './cache.ts';
export { type Dependencies, type Entry, EVERYTHING } from './entry.ts';
export type { Peers } from './peers.ts';
export type { Trace } from './trace.ts';
