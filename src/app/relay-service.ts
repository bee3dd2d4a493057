import type { RelayService } from '../http/index.ts';
import { cookiesForFrontend } from '../links/index.ts';
import { isFromWpNode, rethrowAsNotSent, WordPressError } from '../rest/index.ts';
import { type SourceManager, toForwardedResponse, toFrontendRedirect } from '../sources/index.ts';
import type { Renderer } from './renderer.ts';

/**
 * Sends one visitor's requests to WordPress. Nothing that they bring back is stored in the shared cache.
 * @param timeout How long WordPress may take for a form, in seconds.
 */
export function createRelayService(sources: SourceManager, renderer: Renderer, timeout: number): RelayService {
  return {
    connection: () => sources.wordpress.lastConnection(),

    async renderFor(visitor, url, headers, postPassword) {
      const wordpress = await sources.forVisitor(visitor, headers, postPassword).catch(rethrowAsNotSent);
      return wordpress.cache.observe(() => renderer.withWordPress(wordpress, timeout).page(url, () => headers));
    },

    async send(visitor, path) {
      const connection = await sources.wordpress.lastConnection();
      const { client, site } = connection;
      const response = await client.relay(visitor, path);
      const { status, headers } = response;
      if (isFromWpNode(response) || status === 502 || status === 504) {
        throw new WordPressError(`WordPress's host answered a relayed request with ${status}.`, {
          code: 'front_end_failed',
          status,
        });
      }
      const forwarded = toForwardedResponse(response, site, path);
      const target = headers.location && new URL(headers.location, new URL(path, client.url)).href;
      const location = target && toFrontendRedirect(connection, '/', status, target)?.location;
      const all = { ...forwarded.headers, ...cookiesForFrontend(headers['set-cookie'], site.urls) };
      const page = { status, headers: all, isCanonical: false };
      return location && status >= 300 ? { ...page, location } : { ...page, body: forwarded.body };
    },
  };
}
