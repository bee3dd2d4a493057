import { readFileSync } from 'node:fs';
import type { Logger } from 'pino';
import { findElements } from '../html/index.ts';
import type { FormService } from '../http/index.ts';
import { cacheTags } from '../invalidation/index.ts';
import type { RequestUrl } from '../query/index.ts';
import { pathBelowHome } from '../records/index.ts';
import { isOutage, type PostPassword } from '../rest/index.ts';
import type { SourceManager } from '../sources/index.ts';
import type { Views } from '../view/index.ts';
import type { Renderer } from './renderer.ts';

interface FormServiceOptions {
  sources: SourceManager;
  renderer: Renderer;
  views(): Views;
  purge(tags: string[]): Promise<void>;
  log: Logger;
}

/** Submits visitors' forms to WordPress. Content that a password unlocks is cached only for the current request. */
export function createFormService({ sources, renderer, views, purge, log }: FormServiceOptions): FormService {
  const wordpressFor = (postPassword: PostPassword | undefined) =>
    postPassword ? sources.unlocked(postPassword) : sources.wordpress;
  const singularQueryAt = async (url: RequestUrl) => {
    const resolution = await (await sources.wordpress.source()).resolve(url);
    return resolution.kind === 'query' && resolution.query.flags.includes('singular') ? resolution.query : undefined;
  };
  let fieldsInViews: string[] | undefined;
  return {
    postAt: async (url) => (await singularQueryAt(url))?.posts[0],

    async fieldsInContent(url) {
      const query = await singularQueryAt(url);
      if (!query) return [];
      const { page } = await renderer.contextFor(query, url);
      return fieldNames(String(await page.facade(page.posts[0]).the_content()));
    },

    fieldsInViews() {
      fieldsInViews ??= views()
        .all()
        .flatMap(({ file }) => fieldNames(readFileSync(file, 'utf8')));
      return fieldsInViews;
    },

    async postUrl(id) {
      const { wordpress } = sources;
      const post = await wordpress.posts.get(id);
      const [, path, search = ''] =
        /^([^?]+)(.*)/.exec(post ? pathBelowHome(await wordpress.site(), post.link) : '') ?? [];
      return path === undefined ? undefined : { path, search };
    },

    async checkPassword({ id, type }, password) {
      const post = await (await wordpressFor({ post: id, password })).posts.get(id, type);
      return post?.isProtected === false;
    },

    async submitComment(submission) {
      const { post, password } = submission;
      try {
        const wordpress = await wordpressFor(password === undefined ? undefined : { post, password });
        const result = await (await wordpress.source()).submitComment(submission);
        // The commenter is redirected to the comment now, possibly before the webhook arrives.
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

    async render(url, headers, { postPassword, rejected }) {
      const wordpress = await wordpressFor(postPassword);
      return (await wordpress.cache.observe(() => renderer.withWordPress(wordpress).page(url, () => headers, rejected)))
        .value;
    },
  };
}

function fieldNames(html: string): string[] {
  const isField = (tag: string) => /^(?:input|textarea|select|button)$/.test(tag);
  return findElements(html, isField).flatMap(({ attributes }) => attributes.name ?? []);
}
