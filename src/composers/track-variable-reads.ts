import { type Awaitable, isPromise } from '../support/index.ts';
import { type Data, resolveLazyValue, type Scope, VARIABLE_NAMES_CACHE_INPUT } from '../view/index.ts';

/** Cache inputs that are not variables. The parentheses prevent a clash with a variable's name. */
export const VIEW_NAME_CACHE_INPUT = '(view)';
export const URL_CACHE_INPUT = '(address)';

/** Calls `next` with the nearest `post` variable, which a composer may have left as a promise. */
export function resolvePostVariable<T>(scope: Scope, next: (post: unknown) => Awaitable<T>): Awaitable<T> {
  const post = resolveLazyValue(scope.peek('post'));
  return isPromise(post) ? post.then(next) : next(post);
}

/** A read-only object of the variables in `scope`, which calls `onRead` for each read. */
export function trackVariableReads(scope: Scope, onRead: (name: string) => void): Readonly<Data> {
  const read = (name: string | symbol) => {
    if (typeof name === 'symbol') return undefined;
    onRead(name);
    return resolveLazyValue(scope.get(name));
  };
  return new Proxy(
    {},
    {
      get: (_, name) => read(name),
      has: (_, name) => read(name) !== undefined,
      ownKeys: () => {
        onRead(VARIABLE_NAMES_CACHE_INPUT);
        return scope.names();
      },
      getOwnPropertyDescriptor: (_, name) =>
        scope.names().includes(String(name))
          ? { get: () => read(name), enumerable: true, configurable: true }
          : undefined,
      set: () => false,
    },
  );
}
