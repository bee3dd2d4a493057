import { proxyTo } from './wordpress.ts';

/** Long enough for the server to ask all that it can without an answer, even on a busy machine. */
const QUIET_MILLISECONDS = 150;

/**
 * A proxy that counts round trips by lockstep, so that the count does not depend on the machine: it holds requests
 * until no more come, and lets no later one through before all of them have been answered.
 */
export async function lockstepTo(wordpressUrl) {
  let rounds: string[][] | undefined;
  let held: { path: string; pass: () => Promise<void> }[] = [];
  let timer: NodeJS.Timeout;
  let isAnswering = false;

  const release = async () => {
    if (isAnswering || held.length === 0) return;
    const round = held;
    [held, isAnswering] = [[], true];
    rounds?.push(round.map(({ path }) => path));
    await Promise.all(round.map(({ pass }) => pass()));
    isAnswering = false;
    wait();
  };
  const wait = () => {
    clearTimeout(timer);
    timer = setTimeout(release, QUIET_MILLISECONDS);
  };
  const proxy = await proxyTo(wordpressUrl, (request, response, pass) => {
    if (!rounds) return pass();
    const path = decodeURIComponent(request.url).replace(/&_(fields|locale|fresh)=[^&]*/g, '');
    held.push({ path, pass: () => new Promise((resolve) => pass(response.on('close', resolve))) });
    wait();
  });

  return {
    url: proxy.url,
    /** The requests that `work` makes, round by round. */
    async roundsOf(work) {
      const seen: string[][] = [];
      rounds = seen;
      await work();
      rounds = undefined;
      return seen;
    },
  };
}
