import { executionAsyncResource } from 'node:async_hooks';
import { PerformanceObserver } from 'node:perf_hooks';
import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';

/** Both halves together, as Node 20 has it. Node 24 lets it grow to four times that, out of the same memory budget. */
const YOUNG_BYTES = 32 * 2 ** 20;

const keptAlive: object[] = [];

/** Fits V8's garbage collector to a server whose cache lives long and whose renders do not. */
export function tuneHeap(): void {
  // V8 would let garbage reach several times what is in use, and the cache is much of that.
  setFlagsFromString('--heap-growing-percent=30');
  // While the cache fills, V8 would learn that what a render makes is kept, and go on making it in the old generation.
  setFlagsFromString('--no-allocation-site-pretenuring');

  // A collection that finds no tick waiting forgets their shape, and on Node 20 all later ones take four times as long.
  process.nextTick(() => keptAlive.push(executionAsyncResource()));

  // Its limit can be set only on Node's command line, but its growth can be stopped.
  let mayGrow = true;
  new PerformanceObserver(() => {
    const young = getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space');
    const isSmall = (young?.space_size ?? 0) < YOUNG_BYTES * 0.75;
    if (isSmall !== mayGrow) setFlagsFromString(`--semi-space-growth-factor=${isSmall ? 2 : 1}`);
    mayGrow = isSmall;
  }).observe({ type: 'gc' });
}
