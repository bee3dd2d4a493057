import cluster, { type Worker } from 'node:cluster';
import type { PurgeBroadcaster } from '../cache/index.ts';
import type { Metrics } from '../http/index.ts';

type IpcRequest = { purge: readonly string[] } | { metrics: true };
type Message = { id: number; request: IpcRequest } | { id: number; response: unknown };

interface Port {
  send?(message: Message, done: (error: Error | null) => void): unknown;
  on(event: 'message', listener: (message: Message) => void): unknown;
  once(event: 'disconnect', listener: () => void): unknown;
}

/** A worker that times out has still received the purge, and handles it before its next request. */
const TIMEOUT_MILLISECONDS = 2000;

/** Requests and responses over one end of a worker's IPC channel. */
class IpcEndpoint {
  readonly #port: Port;
  readonly #pending = new Map<number, (response?: unknown) => void>();
  #lastId = 0;

  constructor(port: Port, handle: (request: IpcRequest) => unknown) {
    this.#port = port;
    port.on('message', async (message) => {
      if ('request' in message) port.send?.({ id: message.id, response: await handle(message.request) }, () => {});
      else this.#pending.get(message.id)?.(message.response);
    });
    port.once('disconnect', () => {
      for (const settle of this.#pending.values()) settle();
    });
  }

  send(request: IpcRequest): Promise<unknown> {
    this.#lastId += 1;
    const id = this.#lastId;
    return new Promise((resolve) => {
      const timer = setTimeout(() => settle(), TIMEOUT_MILLISECONDS).unref();
      const settle = (response?: unknown) => {
        clearTimeout(timer);
        this.#pending.delete(id);
        resolve(response);
      };
      this.#pending.set(id, settle);
      this.#port.send?.({ id, request }, (error) => error && settle());
    });
  }
}

/** Runs in the primary process, and forwards each worker's requests to all the other workers. */
export function relayBetweenWorkers(): void {
  const endpoints = new Map<Worker, IpcEndpoint>();
  cluster.on('fork', (worker) => {
    const sendToOthers = (request: IpcRequest) =>
      Promise.all([...endpoints].filter(([other]) => other !== worker).map(([, endpoint]) => endpoint.send(request)));
    endpoints.set(worker, new IpcEndpoint(worker, sendToOthers));
    worker.once('disconnect', () => endpoints.delete(worker));
  });
}

/** A worker's connection to the other workers of the same server. */
export class WorkerChannel implements PurgeBroadcaster {
  /** Returns this worker's metrics, when another worker collects the server's totals. */
  ownMetrics: () => Metrics | undefined = () => undefined;
  #purge: (tags: readonly string[]) => void = () => {};
  readonly #endpoint = new IpcEndpoint(process as Port, (request) =>
    'purge' in request ? this.#purge(request.purge) : this.ownMetrics(),
  );

  subscribe(purge: (tags: readonly string[]) => void): void {
    this.#purge = purge;
  }

  async publish(tags: readonly string[]): Promise<boolean> {
    await this.#endpoint.send({ purge: tags });
    return true;
  }

  async peerMetrics(): Promise<Metrics[]> {
    const responses = (await this.#endpoint.send({ metrics: true })) as (Metrics | null)[] | undefined;
    return responses?.filter((metrics) => metrics !== null) ?? [];
  }
}
