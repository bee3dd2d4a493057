import { setTimeout as sleep } from 'node:timers/promises';
import { SetupError } from '../../app/settings.ts';
import { callServer } from '../server-client.ts';

/** The result for one page. `kind` is printed in the summary. */
export interface WarmResult {
  kind: 'warmed' | 'already cached' | 'private' | 'refused' | 'failed';
  /** Why the page was refused or failed. */
  reason?: string;
}

const POLL_MILLISECONDS = 100;
const MAX_POLLS = 100;
const WORKERS_TO_TRY = 3;

/** Makes the server cache one page, and waits until the page is cached. */
export async function warmPage(origin: string, path: string): Promise<WarmResult> {
  const { status, cache } = await requestHead(origin, path);
  if (status === 0) return { kind: 'failed', reason: 'no answer' };
  if (status >= 400) return { kind: status >= 500 ? 'failed' : 'refused', reason: String(status) };
  if (cache === 'fwd=bypass') throw new SetupError(`${origin} caches no pages. Start it without --no-page-cache.`);
  if (cache === 'hit') return { kind: 'already cached' };
  if (cache === 'fwd=miss') return { kind: 'warmed' };
  if (!cache.startsWith('hit')) return { kind: 'private' };

  // An expired page is rebuilt in the background. Wait for that, or all the rebuilds would run at the same time.
  for (let polls = 0; polls < MAX_POLLS; polls += 1) {
    await sleep(POLL_MILLISECONDS);
    if ((await requestHead(origin, path)).cache === 'hit') return { kind: 'warmed' };
  }
  return { kind: 'failed', reason: `still expired after ${(MAX_POLLS * POLL_MILLISECONDS) / 1000} s` };
}

/** Whether a page is still cached on several workers. Each new connection goes to the next worker. */
export async function isStillCached(origin: string, path: string): Promise<boolean> {
  for (let tries = 0; tries < WORKERS_TO_TRY; tries += 1) {
    if (!(await requestHead(origin, path)).cache.startsWith('hit')) return false;
  }
  return true;
}

async function requestHead(origin: string, path: string): Promise<{ status: number; cache: string }> {
  const response = await callServer(origin, path, { method: 'HEAD', headers: { connection: 'close' } }).catch(() => {});
  const [, cache = ''] = /wp-node; ([^,]*)/.exec(response?.headers.get('cache-status') ?? '') ?? [];
  return { status: response?.status ?? 0, cache };
}
