import type { Assets } from '../assets/index.ts';
import type { Services } from './service-container.ts';
import type { ThemeCache } from './theme-cache.ts';
import type { ViewFactory } from './view-factory.ts';

type ThemeLog = Record<
  'debug' | 'info' | 'warn' | 'error',
  (messageOrFields: string | object, message?: string) => void
>;

/**
 * The API that all theme code can use: `this.app` in a composer, and `app` in a provider or route.
 *
 * @example
 * ```ts
 * import type { ThemeApp } from 'wp-node';
 *
 * function renderReceipt(app: ThemeApp, id: number): Promise<string> {
 *   return app.views.make('emails.receipt', { link: app.route('order', { id }) }).render();
 * }
 * ```
 */
export interface ThemeApp {
  readonly views: ViewFactory;
  readonly services: Services;
  readonly cache: ThemeCache;
  readonly assets: Pick<Assets, 'asset' | 'bundle' | 'svg'>;
  /** The server's log: `log.warn('text')`, or `log.warn({ id }, 'text')`. */
  readonly log: ThemeLog;
  /** The URL of a named route. Parameters that its path does not use go into the query string. */
  route(name: string, params?: Record<string, unknown>): string;
}
