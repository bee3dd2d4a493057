const WIDTH = 30;
/** The number of lines to print when the output is not a terminal, as in a deploy log. */
const LOG_LINES = 10;

/** A progress bar on standard error. Call the returned function after each item. */
export function progressBar(total: number): () => void {
  const { stderr } = process;
  const scaled = (done: number, steps: number) => Math.floor((done * steps) / total);
  let done = 0;
  return () => {
    done += 1;
    const line = `[${'#'.repeat(scaled(done, WIDTH)).padEnd(WIDTH, '.')}] ${done}/${total}`;
    // Return the cursor to the start of the line, so that a message can overwrite the bar.
    if (stderr.isTTY) stderr.write(`\u001b[K${line}${done === total ? '\n' : '\r'}`);
    else if (scaled(done, LOG_LINES) > scaled(done - 1, LOG_LINES)) stderr.write(`${line}\n`);
  };
}
