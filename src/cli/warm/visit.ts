import { setTimeout as sleep } from 'node:timers/promises';
import { SetupError } from '../../app/settings.ts';
import { callServer } from '../server-client.ts';

/** What became of a page, in the words of the summary, or else the status that it was refused with. */
export type Outcome = 'warmed' | 'already cached' | 'private' | number;

const POLL_MILLISECONDS = 100;
const MOST_POLLS = 50;

/** Has the server cache one page, and waits until it has. */
export async function visit(origin: string, path: string): Promise<Outcome> {
  const ask = async () => {
    const { status, headers } = await callServer(origin, path, { method: 'HEAD' });
    return { status, cache: /wp-node; ([^,]*)/.exec(headers.get('cache-status') ?? '')?.[1] };
  };
  const { status, cache } = await ask();
  if (status >= 400) return status;
  if (cache === 'fwd=bypass') throw new SetupError(`${origin} caches no pages. Start it without --no-page-cache.`);
  if (cache === 'hit') return 'already cached';
  if (cache === 'fwd=miss') return 'warmed';
  if (!cache?.startsWith('hit')) return 'private';

  // An expired page is answered at once and rebuilt afterwards. To go on now would start all of them together.
  for (let polls = 0; polls < MOST_POLLS; polls += 1) {
    await sleep(POLL_MILLISECONDS);
    if ((await ask()).cache === 'hit') return 'warmed';
  }
  return 504;
}
