import { type ChildProcess, fork, spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Call, Commands, Reply } from './protocol.ts';

const LAUNCHER = fileURLToPath(new URL('./host/launch.js', import.meta.url));

/** The child process that WordPress runs in, because PHP blocks the event loop for the length of a request. */
export class HostProcess {
  readonly #child = fork(LAUNCHER, {
    execArgv: [],
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  readonly #waiting = new Map<number, (reply: Reply) => void>();
  readonly #ended: Promise<void>;
  #lastId = 0;

  constructor() {
    endWithThisProcess(this.#child);
    this.#child.on('message', (reply: Reply) => this.#settle(reply));
    this.#ended = new Promise<void>((resolve) => {
      this.#child.once('exit', () => resolve()).once('error', () => resolve());
    }).then(() => {
      for (const id of this.#waiting.keys()) this.#abandon(id);
    });
  }

  async call<Name extends keyof Commands>(
    command: Name,
    ...args: Parameters<Commands[Name]>
  ): Promise<Awaited<ReturnType<Commands[Name]>>> {
    const id = ++this.#lastId;
    const reply = await new Promise<Reply>((resolve) => {
      this.#waiting.set(id, resolve);
      this.#child.send({ id, command, args } satisfies Call, (error) => error && this.#abandon(id));
    });
    if ('error' in reply) throw new Error(reply.error);
    return reply.value as Awaited<ReturnType<Commands[Name]>>;
  }

  /** There is nothing on disk to tidy, and SIGKILL also ends a process that is suspended or stuck in PHP. */
  stop(): Promise<void> {
    this.#child.kill('SIGKILL');
    return this.#ended;
  }

  #settle(reply: Reply): void {
    this.#waiting.get(reply.id)?.(reply);
    this.#waiting.delete(reply.id);
  }

  #abandon(id: number): void {
    this.#settle({ id, error: 'The demo WordPress has stopped.' });
  }
}

/**
 * A killed parent cannot clean up, and a suspended or busy child cannot notice that it is alone.
 * So a third process holds a pipe from this one, and ends the child when the pipe closes.
 */
function endWithThisProcess(child: ChildProcess): void {
  const script = `process.stdin.resume().on('close', () => process.kill(${child.pid}, 'SIGKILL'))`;
  const watchdog = spawn(process.execPath, ['--eval', script], {
    detached: true,
    windowsHide: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  child.once('exit', () => watchdog.kill('SIGKILL'));
}
