const PROXY_HEADERS = ['via', 'forwarded', 'x-forwarded-for', 'x-forwarded-proto', 'x-real-ip'];

/** Whether a browser is opening a page with no sign of a proxy between it and this server. */
export function isDirectNavigation(header: (name: string) => unknown): boolean {
  return (
    header('sec-fetch-mode') === 'navigate' &&
    header('connection') === 'keep-alive' &&
    PROXY_HEADERS.every((name) => header(name) === undefined)
  );
}
