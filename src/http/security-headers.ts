import type { MiddlewareHandler } from 'hono';

/** There is no Content-Security-Policy, because editors embed any content and plugins print inline scripts. */
export const SECURITY_HEADERS = {
  'x-content-type-options': 'nosniff',
  'x-frame-options': 'SAMEORIGIN',
  'referrer-policy': 'strict-origin-when-cross-origin',
};

/** Adds the security headers that the theme has not set. */
export const securityHeaders: MiddlewareHandler = async (context, next) => {
  await next();
  if (context.get('hasSecurityHeaders')) return;
  const missing = Object.entries(SECURITY_HEADERS).filter(([name]) => !context.res.headers.has(name));
  try {
    for (const [name, value] of missing) context.res.headers.set(name, value);
  } catch {
    // A redirect or a fetched response has immutable headers. `context.header` copies the response first.
    for (const [name, value] of missing) context.header(name, value);
  }
};
