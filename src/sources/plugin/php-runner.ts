import { hash } from 'node:crypto';
import type { z } from 'zod';
import type { Awaitable } from '../../support/index.ts';
import {
  BatchLoader,
  type CurrentPage,
  describeCall,
  type PhpCall,
  type PhpCallResult,
  PhpError,
  type PhpRunner,
  type WordPress,
} from '../../wordpress/index.ts';
import { validateResponse } from './api.ts';
import { findEarlyCalls } from './early-calls.ts';
import { attachAssets, FooterAssets } from './footer-assets.ts';
import { pagePartVisitParams, visitForPart } from './page-part-loader.ts';
import { rewriteValueLinks } from './record-links.ts';
import { schemas } from './schemas.ts';
import type { PluginOptions } from './source.ts';
import type { PhpPageOutput, PluginQuery } from './types.ts';
import type { VisitResult } from './visit.ts';

interface Completed {
  outcome: z.infer<typeof schemas.calls>[number];
  /** The scripts and styles that the call enqueued. */
  assets: string[];
  result: VisitResult;
}

/** One request's calls. They are not shared between requests, because WordPress may answer each visitor differently. */
interface PageCalls {
  batch: BatchLoader<string, Completed>;
  /** By their JSON. */
  made: Map<string, PhpCall>;
}

const phpOutputOf = ({ query }: { query: PluginQuery }) => query.php;

/** A wrong prediction must not change a real call's result: PHP gives a menu other ids when it prints it again. */
function madeBeforePredicted(keys: string[], made: PageCalls['made']): string[] {
  return [...keys.filter((key) => made.has(key)), ...keys.filter((key) => !made.has(key))];
}

/** Runs the calls of one turn of the event loop in one visit of their page. */
export class PluginPhpRunner implements PhpRunner {
  readonly #wordpress: WordPress;
  readonly #options: PluginOptions;
  readonly #pages = new WeakMap<CurrentPage, PageCalls>();

  constructor(wordpress: WordPress, options: PluginOptions) {
    this.#wordpress = wordpress;
    this.#options = options;
  }

  call(call: PhpCall, page: CurrentPage): Awaitable<PhpCallResult> {
    const hooks = call.name === 'do_action' && call.args.length === 1 ? phpOutputOf(page)?.hooks : undefined;
    const hook = String(call.args[0]);
    if (hooks && Object.hasOwn(hooks, hook)) return { printed: hooks[hook] };
    this.#callsOf(page).made.set(JSON.stringify(call), call);
    return this.#remember(call, page);
  }

  prefetch(view: string, page: CurrentPage): () => void {
    const { predictions, session } = this.#options;
    // One visitor's calls must not run with another's cookies.
    if (session) return () => {};
    const { cache } = this.#wordpress;
    const url = phpOutputOf(page)?.url;
    const loop = page.query.posts.map(({ id }) => id);
    for (const call of findEarlyCalls(url, cache) ? [] : predictions.predict(view, loop)) {
      // The page depends on a result, or fails with it, only if the view makes that call.
      cache.observe(() => this.#remember(call, page)).catch(() => {});
    }
    return () => {
      // A call may print its arguments in the footer, so one visitor's must not be sent with another's page.
      if (page.hasVisitorData) return;
      const made = this.#pages.get(page)?.made ?? new Map<string, PhpCall>();
      if (page.isCanonical) predictions.remember(view, loop, made.values());
      predictions.rememberAt(url ?? '/', [...made.keys()], url !== undefined && cache.collector?.shareable === true);
    };
  }

  filtersMenus(page: CurrentPage): boolean {
    return phpOutputOf(page)?.filtersMenus ?? false;
  }

  filtersCommentForm(page: CurrentPage): boolean {
    return phpOutputOf(page)?.filtersCommentForm ?? false;
  }

  #remember(call: PhpCall, page: CurrentPage): Awaitable<PhpCallResult> {
    const url = phpOutputOf(page)?.url ?? '/';
    const json = JSON.stringify(call);
    return this.#wordpress.rememberVisit(
      `call:${hash('sha1', json, 'base64')}:${url}`,
      async ({ links }, collector) => {
        const completed = await this.#callsOf(page).batch.get(json);
        if (!completed) throw new PhpError(`${describeCall(call)} was not run, because WordPress refuses ${url}.`);
        const { error, isUndefined, printed, value, isUnhooked } = completed.outcome;
        if (error !== undefined) throw new PhpError(`${describeCall(call)} failed. ${error}`, isUndefined);

        this.#options.policy.apply(completed.result, url, collector);
        attachAssets(collector, completed.assets);
        // Reading the query also adds its tags, which the visit does not report.
        collector.lowPriority = page.query.flags.includes('404') || url.includes('?');
        return { printed: printed && links.rewriteHtml(printed), value: rewriteValueLinks(value, links), isUnhooked };
      },
    );
  }

  #callsOf(page: CurrentPage): PageCalls {
    const run = (keys: string[]) => this.#load(madeBeforePredicted(keys, calls.made), phpOutputOf(page));
    const calls: PageCalls = this.#pages.get(page) ?? {
      batch: new BatchLoader(this.#wordpress.cache, run),
      made: new Map(),
    };
    this.#pages.set(page, calls);
    return calls;
  }

  /** Takes what it can from the calls that were sent early, and sends the others. */
  async #load(keys: string[], php: PhpPageOutput | undefined): Promise<Map<string, Completed>> {
    const early = findEarlyCalls(php?.url, this.#wordpress.cache);
    const isEarly = (key: string) => early?.keys.includes(key);
    const fromEarly = async () => {
      const result = keys.some(isEarly) && (await early?.result);
      const done = early && result ? await this.#completedBy(result, early.keys, php) : [];
      const missing = keys.filter((key) => isEarly(key) && !done.some(([doneKey]) => doneKey === key));
      return [...done, ...(await this.#run(missing, php))];
    };
    const others = keys.filter((key) => !isEarly(key));
    return new Map((await Promise.all([fromEarly(), this.#run(others, php)])).flat());
  }

  async #run(keys: string[], php: PhpPageOutput | undefined): Promise<[string, Completed][]> {
    if (keys.length === 0) return [];
    const params = { ...pagePartVisitParams(php), ...php?.preview, calls: keys.map((key) => JSON.parse(key)) };
    const result = await visitForPart(await this.#wordpress.connection(), params, this.#options);
    const done = await this.#completedBy(result, keys, php);
    // A call that ends PHP's request leaves the later ones unrun.
    return done.length > 0 ? [...done, ...(await this.#run(keys.slice(done.length), php))] : [];
  }

  async #completedBy(
    result: VisitResult,
    keys: string[],
    php: PhpPageOutput | undefined,
  ): Promise<[string, Completed][]> {
    if (result.outcome.kind !== 'part') return [];
    const outcomes = validateResponse('calls', schemas.calls, result.outcome.value);
    const footer = new FooterAssets(await this.#wordpress.site(), result.outcome.footer ?? '', php?.footer, outcomes);
    return outcomes
      .slice(0, keys.length)
      .map((outcome, at) => [keys[at] ?? '', { outcome, assets: footer.of(outcome.assets), result }]);
  }
}
