import { executionAsyncResource } from 'node:async_hooks';
import { PerformanceObserver } from 'node:perf_hooks';
import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';

/** Node 20's size for both semi-spaces together. Node 24 allows four times as much, from the same memory budget. */
const MAX_YOUNG_GENERATION_BYTES = 32 * 2 ** 20;

const keptAlive: object[] = [];

/** Tunes V8's garbage collector for a long-lived cache and short-lived renders. */
export function tuneHeap(): void {
  // By default the heap grows to several times the live data, and the cache makes the live data large.
  setFlagsFromString('--heap-growing-percent=30');
  // While the cache fills, V8 would learn that a render's objects survive, and keep allocating them as old objects.
  setFlagsFromString('--no-allocation-site-pretenuring');

  // Keep one tick object alive. Otherwise GC drops its hidden class, and on Node 20 later ticks are four times slower.
  process.nextTick(() => keptAlive.push(executionAsyncResource()));

  // The young generation's limit can be set only on Node's command line, but its growth can be stopped at run time.
  let mayGrow = true;
  new PerformanceObserver(() => {
    const young = getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space');
    const isSmall = (young?.space_size ?? 0) < MAX_YOUNG_GENERATION_BYTES * 0.75;
    if (isSmall !== mayGrow) setFlagsFromString(`--semi-space-growth-factor=${isSmall ? 2 : 1}`);
    mayGrow = isSmall;
  }).observe({ type: 'gc' });
}
