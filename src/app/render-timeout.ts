/** Rejects if a render takes more than `seconds`, so that requests for the page do not hang for ever. */
export function withRenderTimeout<T>(work: Promise<T>, seconds: number): Promise<T> {
  const message = `The page was not ready within ${seconds} s. Look for a composer that waits for ever, or raise WP_NODE_RENDER_TIMEOUT.`;
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(message)), seconds * 1000);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
