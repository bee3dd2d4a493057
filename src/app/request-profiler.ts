import { AsyncLocalStorage } from 'node:async_hooks';
import type { Dependencies } from '../cache/index.ts';
import type { Profiler } from '../composers/index.ts';
import type { MainQuery } from '../query/index.ts';
import type { FinishedRequest } from '../rest/index.ts';

interface Step {
  kind: 'view' | 'composer' | 'call';
  name: string;
  milliseconds?: number;
  note?: string;
}

/** What was run and fetched to produce one response. */
export class RequestReport implements Profiler {
  query?: MainQuery;
  hierarchy: string[] = [];
  chosenView?: string;
  /** The name of the plugin's template that WordPress chose. */
  template?: string;
  dependencies?: Dependencies;
  error?: Error;
  readonly steps: Step[] = [];
  readonly requests: FinishedRequest[] = [];

  start(kind: Step['kind'], name: string): (note?: string) => void {
    const step: Step = { kind, name };
    const started = performance.now();
    this.steps.push(step);
    return (note) => Object.assign(step, { note, milliseconds: performance.now() - started });
  }
}

/** Collects a report for each request under `explain` and `dev`. `serve` has no profiler, and so no overhead. */
export class RequestProfiler {
  readonly #current = new AsyncLocalStorage<RequestReport>();

  get report(): RequestReport | undefined {
    return this.#current.getStore();
  }

  async watch<T>(work: () => Promise<T>): Promise<{ result: T; report: RequestReport }> {
    const report = new RequestReport();
    return { result: await this.#current.run(report, work), report };
  }
}
