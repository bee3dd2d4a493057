import { randomUUID } from 'node:crypto';
import { type App, bootstrap } from '../app/app.ts';
import { folderContains } from '../app/list-files.ts';
import { findTheme } from '../app/load-theme.ts';
import { RequestProfiler } from '../app/request-profiler.ts';
import type { Settings } from '../app/settings.ts';
import type { ThemeRuntime } from '../app/theme-runtime.ts';
import type { Caller } from '../http/index.ts';
import { WordPressError } from '../rest/index.ts';
import { dump, EVENTS_PATH, errorPage, injectDevPanel } from './dev-pages.ts';
import { FileWatcher } from './file-watcher.ts';

/** Short, because WordPress rarely sends its webhook to a development server. */
const TTL_SECONDS = 5;
const STYLESHEET = /\.(?:css|less|sass|scss|styl|pcss)$/;
const HTML_HEADERS = { 'content-type': 'text/html; charset=utf-8', 'cache-control': 'no-store' };

/** An app that is rebuilt whenever its theme changes, and then reloads the browser. */
export class ReloadingApp {
  readonly #settings: Settings;
  readonly #profiler = new RequestProfiler();
  readonly #listeners = new Set<ReadableStreamDefaultController<Uint8Array>>();
  readonly #watcher = new FileWatcher();
  #current: Promise<App | Error>;
  #generation = randomUUID();
  #theme: ThemeRuntime | undefined;

  constructor(settings: Settings) {
    this.#settings = { ...settings, ttl: settings.ttl ?? TTL_SECONDS, grace: 0, pageCache: false, redis: undefined };
    this.#current = this.#createApp();
  }

  /** Rejects if the theme is broken at startup. Later errors are shown in the browser. */
  async start(): Promise<void> {
    this.#watcher.add([findTheme(this.#settings.theme)]);
    const app = await this.#current;
    if (app instanceof Error) throw app;
    this.#watcher.start((files) => files.every((file) => this.#isUpdatedByVite(file)) || this.#reload());
  }

  readonly fetch = async (request: Request, caller?: Caller): Promise<Response> => {
    if (new URL(request.url).pathname === EVENTS_PATH) return this.#eventStream();
    const generation = this.#generation;
    const app = await this.#current;
    if (app instanceof WordPressError) this.#current = this.#createApp();
    if (app instanceof Error) return new Response(errorPage(app, generation), { status: 500, headers: HTML_HEADERS });

    const headers = new Headers(request.headers);
    for (const name of ['accept-encoding', 'if-none-match']) headers.delete(name);
    const plainRequest = new Request(request.url, {
      method: request.method,
      headers,
      body: request.body,
      duplex: 'half',
    });
    const { result: response, report } = await this.#profiler.watch(() => app.fetch(plainRequest, caller));
    if (report.error)
      return new Response(errorPage(report.error, generation), { status: response.status, headers: HTML_HEADERS });
    if (!response.body || !response.headers.get('content-type')?.includes('text/html')) return response;

    const decorated = new Response(injectDevPanel(await response.text(), report, generation), response);
    for (const name of ['content-length', 'etag']) decorated.headers.delete(name);
    return decorated;
  };

  async close(): Promise<void> {
    this.#watcher.stop();
    for (const listener of this.#listeners) listener.close();
    this.#listeners.clear();
    await closeApp(await this.#current);
  }

  async #createApp(): Promise<App | Error> {
    try {
      const app = await bootstrap(this.#settings, { profiler: this.#profiler, dev: true });
      app.theme.registry.shared.dump ??= dump;
      this.#watcher.add(app.theme.roots);
      this.#theme = app.theme;
      return app;
    } catch (error) {
      return error instanceof Error ? error : new Error(String(error));
    }
  }

  #isUpdatedByVite(file: string): boolean {
    const theme = this.#theme;
    return Boolean(
      theme?.assets.hasDevServer && STYLESHEET.test(file) && !folderContains(theme.files.folders.public, file),
    );
  }

  #reload(): void {
    const previous = this.#current;
    this.#generation = randomUUID();
    this.#current = previous.then(() => this.#createApp());
    void this.#current.then(async (app) => {
      console.log(app instanceof Error ? `wp-node: ${app.message}` : 'The theme has been reloaded.');
      await closeApp(await previous);
    });
    for (const listener of this.#listeners) this.#sendGeneration(listener);
  }

  #eventStream(): Response {
    let controller: ReadableStreamDefaultController<Uint8Array>;
    const stream = new ReadableStream<Uint8Array>({
      start: (listener) => {
        controller = listener;
        this.#listeners.add(listener);
        this.#sendGeneration(listener);
      },
      cancel: () => void this.#listeners.delete(controller),
    });
    return new Response(stream, { headers: { 'content-type': 'text/event-stream', 'cache-control': 'no-store' } });
  }

  #sendGeneration(listener: ReadableStreamDefaultController<Uint8Array>): void {
    listener.enqueue(Buffer.from(`retry: 500\ndata: ${this.#generation}\n\n`));
  }
}

async function closeApp(app: App | Error): Promise<void> {
  if (!(app instanceof Error)) await app.close();
}
