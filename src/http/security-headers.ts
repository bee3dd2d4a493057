import type { MiddlewareHandler } from 'hono';

/** None limits what a page may load: editors embed what they like, and plugins print inline scripts. */
export const SECURITY_HEADERS = {
  'x-content-type-options': 'nosniff',
  'x-frame-options': 'SAMEORIGIN',
  'referrer-policy': 'strict-origin-when-cross-origin',
};

/** Adds those that the theme has not set itself. */
export const securityHeaders: MiddlewareHandler = async (context, next) => {
  await next();
  const missing = Object.entries(SECURITY_HEADERS).filter(([name]) => !context.res.headers.has(name));
  try {
    for (const [name, value] of missing) context.res.headers.set(name, value);
  } catch {
    // The headers of a redirect or of a fetched response cannot be changed, so Hono copies it.
    for (const [name, value] of missing) context.header(name, value);
  }
};
