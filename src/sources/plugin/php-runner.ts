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
import { type EarlyCalls, findEarlyCalls } from './early-calls.ts';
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
  /** Whether its request's footer had new markup that belongs to no particular call. */
  hasUnclaimed: boolean;
  result: VisitResult;
}

type Completions = [key: string, Completed][];

/** One request's calls. They are not shared between requests, because WordPress may answer each visitor differently. */
interface PageCalls {
  batch: BatchLoader<string, Completed>;
  /** By their JSON. */
  made: Map<string, PhpCall>;
  early?: EarlyCalls;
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
    const early = findEarlyCalls(url, cache);
    if (early) this.#callsOf(page).early = early;
    for (const call of early ? [] : predictions.predict(view, loop)) {
      // The page depends on a result, or fails with it, only if the view makes that call.
      cache.observe(() => this.#remember(call, page)).catch(() => {});
    }
    return () => {
      const made = this.#pages.get(page)?.made ?? new Map<string, PhpCall>();
      if (page.visitorData?.size) return predictions.rememberForVisitor(url ?? '/', [...made.keys()], page.visitorData);
      // Any other URL may hold a visitor's text, such as a search.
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
    const load = async (keys: string[]) => new Map(await this.#load(keys, calls, phpOutputOf(page)));
    const calls: PageCalls = this.#pages.get(page) ?? {
      batch: new BatchLoader(this.#wordpress.cache, load),
      made: new Map(),
    };
    this.#pages.set(page, calls);
    return calls;
  }

  async #load(keys: string[], { made, early }: PageCalls, php: PhpPageOutput | undefined): Promise<Completions> {
    // PHP numbers a page's players, forms and menus, so early results fit only the same calls in the same order.
    const fitsEarly = early?.isFresh() && [...made.keys()].every((key, at) => key === early.keys[at]);
    const result = fitsEarly ? await early?.result : undefined;
    const fromEarly = early && result ? await this.#completedBy(result, early.keys, php) : [];
    const hasAll = keys.every((key) => fromEarly.some(([earlyKey]) => earlyKey === key));
    const done = hasAll ? fromEarly : await this.#run(madeBeforePredicted(keys, made), php);

    // Markup in the footer that no call claims goes with each of them, and may be from one that the page does not make.
    const [own, others] = [keys.filter((key) => made.has(key)), keys.filter((key) => !made.has(key))];
    const isMixed = own.length > 0 && done.some(([key, { hasUnclaimed }]) => hasUnclaimed && !made.has(key));
    return isMixed ? (await Promise.all([this.#run(own, php), this.#run(others, php)])).flat() : done;
  }

  async #run(keys: string[], php: PhpPageOutput | undefined): Promise<Completions> {
    if (keys.length === 0) return [];
    const params = { ...pagePartVisitParams(php), ...php?.preview, calls: keys.map((key) => JSON.parse(key)) };
    const result = await visitForPart(await this.#wordpress.connection(), params, this.#options);
    const done = await this.#completedBy(result, keys, php);
    // A call that ends PHP's request leaves the later ones unrun.
    return done.length > 0 ? [...done, ...(await this.#run(keys.slice(done.length), php))] : [];
  }

  async #completedBy(result: VisitResult, keys: string[], php: PhpPageOutput | undefined): Promise<Completions> {
    if (result.outcome.kind !== 'part') return [];
    const outcomes = validateResponse('calls', schemas.calls, result.outcome.value);
    const footer = new FooterAssets(await this.#wordpress.site(), result.outcome.footer ?? '', php?.footer, outcomes);
    const { hasUnclaimed } = footer;
    return outcomes
      .slice(0, keys.length)
      .map((outcome, at) => [keys[at] ?? '', { outcome, assets: footer.of(outcome.assets), hasUnclaimed, result }]);
  }
}
