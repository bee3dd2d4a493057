import { isMarkup } from '../view/index.ts';
import { PhpError, type PhpRunner } from '../wordpress/index.ts';

/** A stand-in gets a post, term or user as an object with its `id`. A hook's stand-in has the hook's name. */
export type PhpStandIns = Record<string, (...args: never[]) => unknown>;

export function standInPhpRunner(standIns: PhpStandIns): PhpRunner {
  return {
    async call({ name, args }) {
      const isHook = name === 'do_action' || name === 'apply_filters';
      const key = isHook ? String(args[0]) : name;
      const standIn = Object.hasOwn(standIns, key) ? standIns[key] : undefined;
      if (!standIn && isHook) return { isUnhooked: true };
      if (!standIn) throw new PhpError(`${name}() has no stand-in. Add it to the test's \`php\` option.`);
      const value = await standIn(...((isHook ? args.slice(1) : args) as never[]));
      return isMarkup(value) && name !== 'apply_filters'
        ? { printed: String(value) }
        : { value: isMarkup(value) ? String(value) : value };
    },
  };
}
