import { Composer } from 'wp-node';
import type { Call } from '../../call.ts';

/** Makes the calls in the request's `x-calls` header, and prints their answers. */
export default class Index extends Composer {
  async with() {
    const { calls, loop } = JSON.parse(decodeURIComponent(this.request.header('x-calls') ?? ''));
    const { found_posts, max_num_pages } = this.data.wp_query;
    const report = { found: found_posts, pages: max_num_pages, answers: await this.#answer(calls), loop: [] };
    while (this.wp.have_posts()) {
      this.wp.the_post();
      report.loop.push({ id: this.wp.get_the_ID(), answers: await this.#answer(loop) });
    }
    return { report: JSON.stringify(report) };
  }

  #answer(calls: Call[]): Promise<unknown[]> {
    return Promise.all(calls.map((call) => this.#evaluate(call).catch((error) => ({ error: String(error) }))));
  }

  async #evaluate(value): Promise<unknown> {
    if (!value?.tag || !value.args) return value;
    const args = await Promise.all(value.args.map((argument) => this.#evaluate(argument)));
    return (value.path ?? []).reduce((result, key) => result[key], await this.wp[value.tag](...args));
  }
}
