import type { MiddlewareHandler } from 'hono';
import { plainErrorPage } from '../error-pages.ts';
import { bodyText, type RenderResult } from './stored-page.ts';

export type RenderPreview = (
  token: string,
  thumbnail: number,
  headers: () => Headers,
) => Promise<RenderResult | undefined>;

const PREVIEW_PARAMETER = 'wp-node-preview';

const HEADERS = {
  'cache-control': 'private, no-store',
  'cache-status': 'wp-node; fwd=bypass; detail=preview',
  'x-robots-tag': 'noindex, nofollow',
  // The URL contains the token, which must not leak to other sites.
  'referrer-policy': 'no-referrer',
};

/** Renders the preview for a token that the editor's Preview button created. */
export function previewMiddleware(render: RenderPreview): MiddlewareHandler {
  return async (context, next) => {
    const token = context.req.query(PREVIEW_PARAMETER);
    if (token === undefined) return next();
    const thumbnail = Number.parseInt(context.req.query('_thumbnail_id') ?? '', 10) || 0;
    const page = await render(token, thumbnail, () => context.req.raw.headers);
    if (page && 'body' in page) return context.html(bodyText(page.body), 200, HEADERS);
    return context.html(plainErrorPage('This preview has run out', 'Press Preview in the editor again.'), 403, HEADERS);
  };
}
