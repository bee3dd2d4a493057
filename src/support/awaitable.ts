// Before Node 24, AsyncLocalStorage makes each promise as expensive as a line of a view. So the work for each post in a
// loop creates no promise while its data is in the cache.

export type Awaitable<T> = T | Promise<T>;

type Settled<T> = { -readonly [Key in keyof T]: Awaited<T[Key]> };

const VALUE = Symbol('value');

/** True for anything that `await` would wait for. */
export function isPromise<T>(value: Awaitable<T>): value is Promise<T> {
  return typeof value === 'object' && value !== null && typeof (value as Promise<T>).then === 'function';
}

/** Like `then`, but makes no promise when there is nothing to wait for. */
export function whenReady<T, U>(input: Awaitable<T>, next: (value: T) => Awaitable<U>): Awaitable<U> {
  const value = unwrapResolved(input);
  return isPromise(value) ? value.then(next) : next(value);
}

/** Like `Promise.all`, but makes no promise when there is nothing to wait for. */
export function allReady<const T extends readonly unknown[]>(input: T): Awaitable<Settled<T>> {
  const values = input.map(unwrapResolved);
  return (values.some(isPromise) ? Promise.all(values) : values) as Awaitable<Settled<T>>;
}

/** Returns a promise, as an async function would. If `work` is synchronous, `unwrapResolved` can read the result. */
export function toPromise<T>(work: () => Awaitable<T>): Promise<T> {
  try {
    const value = work();
    if (isPromise(value)) return value;
    const promise: Promise<T> & { [VALUE]?: T } = Promise.resolve(value);
    promise[VALUE] = value;
    return promise;
  } catch (error) {
    return Promise.reject(error);
  }
}

export function unwrapResolved<T>(value: Awaitable<T>): Awaitable<T> {
  return value instanceof Promise && VALUE in value ? (value[VALUE] as T) : value;
}
