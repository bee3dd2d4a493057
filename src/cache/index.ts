export { Cache, type EntryOptions } from './cache.ts';
export { DependencyCollector } from './dependency-collector.ts';
export { type Dependencies, type Entry, PURGE_ALL_TAG } from './entry.ts';
export { MemoryBudget } from './memory-budget.ts';
export { NamespacedPeers } from './namespaced-peers.ts';
export type { PurgeBroadcaster } from './purge-broadcaster.ts';
