import cluster, { type Worker } from 'node:cluster';
import type { PurgeBroadcaster } from '../cache/index.ts';
import type { Metrics } from '../http/index.ts';

type IpcRequest = { purge: readonly string[] } | { counts: true };
type Message = { id: number; question: IpcRequest } | { id: number; answer: unknown };

interface Port {
  send?(message: Message, done: (error: Error | null) => void): unknown;
  on(event: 'message', listener: (message: Message) => void): unknown;
  once(event: 'disconnect', listener: () => void): unknown;
}

/** A worker that is this late has still been sent the purge, and will see it before its next request. */
const PATIENCE_MILLISECONDS = 2000;

/** Questions and answers over one end of a worker's channel. */
class IpcEndpoint {
  readonly #port: Port;
  readonly #waiting = new Map<number, (answer?: unknown) => void>();
  #lastId = 0;

  constructor(port: Port, answer: (params: IpcRequest) => unknown) {
    this.#port = port;
    port.on('message', async (message) => {
      if ('question' in message) port.send?.({ id: message.id, answer: await answer(message.question) }, () => {});
      else this.#waiting.get(message.id)?.(message.answer);
    });
    port.once('disconnect', () => {
      for (const settle of this.#waiting.values()) settle();
    });
  }

  ask(params: IpcRequest): Promise<unknown> {
    this.#lastId += 1;
    const id = this.#lastId;
    return new Promise((resolve) => {
      const timer = setTimeout(() => settle(), PATIENCE_MILLISECONDS).unref();
      const settle = (answer?: unknown) => {
        clearTimeout(timer);
        this.#waiting.delete(id);
        resolve(answer);
      };
      this.#waiting.set(id, settle);
      this.#port.send?.({ id, question: params }, (error) => error && settle());
    });
  }
}

/** In the primary process: puts each worker's questions to all the others. */
export function relayBetweenWorkers(): void {
  const lines = new Map<Worker, IpcEndpoint>();
  cluster.on('fork', (worker) => {
    const askOthers = (params: IpcRequest) =>
      Promise.all([...lines].filter(([other]) => other !== worker).map(([, line]) => line.ask(params)));
    lines.set(worker, new IpcEndpoint(worker, askOthers));
    worker.once('disconnect', () => lines.delete(worker));
  });
}

/** In a worker: the other workers of the same server. */
export class WorkerChannel implements PurgeBroadcaster {
  /** This worker's own counters, for when another is asked for the server's. */
  ownMetrics: () => Metrics | undefined = () => undefined;
  #purge: (tags: readonly string[]) => void = () => {};
  readonly #line = new IpcEndpoint(process as Port, (params) =>
    'purge' in params ? this.#purge(params.purge) : this.ownMetrics(),
  );

  subscribe(purge: (tags: readonly string[]) => void): void {
    this.#purge = purge;
  }

  async publish(tags: readonly string[]): Promise<void> {
    await this.#line.ask({ purge: tags });
  }

  async counts(): Promise<Metrics[]> {
    const answers = (await this.#line.ask({ counts: true })) as (Metrics | null)[] | undefined;
    return answers?.filter((counts) => counts !== null) ?? [];
  }
}
