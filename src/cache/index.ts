export { Cache, type EntryOptions } from './cache.ts';
export { DependencyCollector } from './dependency-collector.ts';
export { type Dependencies, type Entry, PURGE_ALL_TAG } from './entry.ts';
export type { PurgeBroadcaster } from './purge-broadcaster.ts';
