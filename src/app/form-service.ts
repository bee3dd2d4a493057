import type { Logger } from 'pino';
import type { FormService } from '../http/index.ts';
import { cacheTags } from '../invalidation/index.ts';
import { isOutage, type PostPassword } from '../rest/index.ts';
import type { SourceManager } from '../sources/index.ts';
import type { Renderer } from './renderer.ts';

interface FormServiceOptions {
  sources: SourceManager;
  renderer: Renderer;
  purge(tags: string[]): Promise<void>;
  log: Logger;
}

/** Takes visitors' forms to WordPress. All that a password opens is read through a cache that ends with the request. */
export function createFormService({ sources, renderer, purge, log }: FormServiceOptions): FormService {
  const opened = (key: PostPassword | undefined) => (key ? sources.unlocked(key) : sources.wordpress);
  return {
    async postAt(url) {
      const resolution = await (await sources.wordpress.source()).resolve(url);
      const query = resolution.kind === 'query' ? resolution.query : undefined;
      return query?.flags.includes('singular') ? query.posts[0] : undefined;
    },

    async checkPassword({ id, type }, password) {
      const post = await (await opened({ post: id, password })).posts.get(id, type);
      return post?.isProtected === false;
    },

    async submitComment(submission) {
      const { post, password } = submission;
      try {
        const site = await opened(password === undefined ? undefined : { post, password });
        const result = await (await site.source()).submitComment(submission);
        // Its writer is sent to it now, which may be before any webhook arrives.
        if (result.outcome === 'approved') {
          await purge([cacheTags.comments(post), cacheTags.comments('all'), cacheTags.post(post), cacheTags.anyChange]);
        }
        if (result.outcome === 'refused' && !result.message) {
          log.warn(
            'wp-comments-post.php neither took a comment nor said why. Check that no firewall or plugin blocks it.',
          );
        }
        return result;
      } catch (error) {
        if (!isOutage(error)) throw error;
        log.warn(`A comment could not be sent. ${error}`);
        return { outcome: 'refused', status: 503, message: undefined };
      }
    },

    async render(url, headers, { key, refused: rejected }) {
      const site = await opened(key);
      return (await site.cache.observe(() => renderer.withWordPress(site).page(url, () => headers, rejected))).value;
    },
  };
}
