export { Cache, type EntryOptions } from './cache.ts';
export { Trace } from './dependency-collector.ts';
export { type Dependencies, type Entry, EVERYTHING } from './entry.ts';
export type { Peers } from './peers.ts';
