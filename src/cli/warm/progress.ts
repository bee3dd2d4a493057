const WIDTH = 30;
/** Where a line cannot be drawn again, as in a deploy's log, this many are written. */
const STEPS_IN_A_LOG = 10;

/** A bar on standard error. Call the result as each piece of work is done. */
export function progressBar(total: number): () => void {
  const { stderr } = process;
  const share = (done: number, of: number) => Math.floor((done * of) / total);
  let done = 0;
  return () => {
    done += 1;
    const line = `[${'#'.repeat(share(done, WIDTH)).padEnd(WIDTH, '.')}] ${done}/${total}`;
    // The cursor is left at the start, so that a message can take the bar's place.
    if (stderr.isTTY) stderr.write(`\u001b[K${line}${done === total ? '\n' : '\r'}`);
    else if (share(done, STEPS_IN_A_LOG) > share(done - 1, STEPS_IN_A_LOG)) stderr.write(`${line}\n`);
  };
}
