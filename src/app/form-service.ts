import type { Logger } from 'pino';
import type { Desk } from '../http/index.ts';
import { tags } from '../invalidation/index.ts';
import { isOutage, type Key } from '../rest/index.ts';
import type { SourceManager } from '../sources/index.ts';
import type { Renderer } from './renderer.ts';

interface DeskOptions {
  sources: SourceManager;
  renderer: Renderer;
  purge(tags: string[]): Promise<void>;
  log: Logger;
}

/** Takes visitors' forms to WordPress. All that a password opens is read through a cache that ends with the request. */
export function createDesk({ sources, renderer, purge, log }: DeskOptions): Desk {
  const opened = (key: Key | undefined) => (key ? sources.unlocked(key) : sources.wordpress);
  return {
    async postAt(address) {
      const resolution = await (await sources.wordpress.source()).resolve(address);
      const query = resolution.kind === 'query' ? resolution.query : undefined;
      return query?.flags.includes('singular') ? query.posts[0] : undefined;
    },

    async opens({ id, type }, password) {
      const post = await (await opened({ post: id, password })).posts.get(id, type);
      return post?.isProtected === false;
    },

    async submit(submission) {
      const { post, password } = submission;
      try {
        const site = await opened(password === undefined ? undefined : { post, password });
        const receipt = await (await site.source()).submitComment(submission);
        // Its writer is sent to it now, which may be before any webhook arrives.
        if (receipt.outcome === 'approved') {
          await purge([tags.comments(post), tags.comments('all'), tags.post(post), tags.anything]);
        }
        if (receipt.outcome === 'refused' && !receipt.message) {
          log.warn(
            'wp-comments-post.php neither took a comment nor said why. Check that no firewall or plugin blocks it.',
          );
        }
        return receipt;
      } catch (error) {
        if (!isOutage(error)) throw error;
        log.warn(`A comment could not be sent. ${error}`);
        return { outcome: 'refused', status: 503, message: undefined };
      }
    },

    async render(address, headers, { key, refused }) {
      const site = await opened(key);
      return (await site.cache.observe(() => renderer.over(site).page(address, () => headers, refused))).value;
    },
  };
}
