import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { type PHP, PHPResponse, type PHPRunOptions } from '@php-wasm/universal';
import { createInterpreter } from './interpreter.ts';

export const DOCUMENT_ROOT = '/www';

/**
 * One PHP interpreter with its in-memory disk, running one request at a time.
 *
 * Playground's own request handler is not used: it brings a shared cookie jar, and must-use plugins that change
 * WordPress's redirects and URL validation.
 */
export class Php {
  readonly #php: PHP;
  #queue: Promise<unknown> = Promise.resolve();

  /** Where WordPress is on PHP's disk. */
  readonly root: string;

  private constructor(php: PHP, root: string) {
    this.#php = php;
    this.root = root;
  }

  static async start(base: string): Promise<Php> {
    return new Php(await createInterpreter(), DOCUMENT_ROOT + base);
  }

  request(options: PHPRunOptions): Promise<PHPResponse> {
    const response = this.#queue.then(async () => PHPResponse.fromStreamedResponse(await this.#php.runStream(options)));
    // The pause lets each response leave before the next request blocks the event loop.
    this.#queue = response.catch(() => {}).then(() => setImmediate());
    return response;
  }

  /** Runs a file of `scripts/`, by way of `scripts/run.php`, and resolves to what it returns. */
  async script(name: string, input: { url: string } & Record<string, unknown>): Promise<unknown> {
    const { host, pathname } = new URL(`${input.url}/`);
    const { text, errors } = await this.request({
      scriptPath: '/demo/scripts/run.php',
      relativeUri: pathname,
      headers: { host },
      $_SERVER: { DEMO_SCRIPT: name, DEMO_INPUT: JSON.stringify({ ...input, root: this.root }) },
    });

    // The outcome is the last line, after anything that the script printed.
    const line = /\nDEMO_OUTCOME (.*)$/.exec(text)?.[1];
    if (!line) throw new Error(errors.trim() || text.trim() || 'PHP ended without an answer.');
    const outcome: { value?: unknown; error?: string } = JSON.parse(line);
    if (outcome.error !== undefined) throw new Error(outcome.error);
    return outcome.value;
  }

  isFile(path: string): boolean {
    return this.#php.isFile(path);
  }

  read(path: string): Uint8Array {
    return this.#php.readFileAsBuffer(path);
  }

  write(path: string, contents: string | Uint8Array): void {
    this.#php.mkdir(posix.dirname(path));
    this.#php.writeFile(path, contents);
  }

  /** Copies a folder of this machine onto PHP's disk. */
  copyIn(source: string, target: string): void {
    for (const name of readdirSync(source)) {
      const path = join(source, name);
      if (statSync(path).isDirectory()) this.copyIn(path, `${target}/${name}`);
      else this.write(`${target}/${name}`, readFileSync(path));
    }
  }
}
