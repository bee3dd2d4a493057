// Before Node 24, tracing what a page reads makes each promise cost as much as a line of a view. So the work that is
// done for every post in a loop waits for none while its data is in the cache.

export type Awaitable<T> = T | Promise<T>;

const VALUE = Symbol('value');

/** True for anything that `await` would wait for. */
export function isPromise<T>(value: Awaitable<T>): value is Promise<T> {
  return typeof value === 'object' && value !== null && typeof (value as Promise<T>).then === 'function';
}

/** Like `then`, but makes no promise when there is nothing to wait for. */
export function whenReady<T, U>(given: Awaitable<T>, next: (value: T) => Awaitable<U>): Awaitable<U> {
  const value = unwrapResolved(given);
  return isPromise(value) ? value.then(next) : next(value);
}

/** Like `Promise.all`, but makes no promise when there is nothing to wait for. */
export function allReady<const T extends readonly unknown[]>(given: T): Awaitable<Settled<T>> {
  const values = given.map(unwrapResolved);
  return (values.some(isPromise) ? Promise.all(values) : values) as Awaitable<Settled<T>>;
}

type Settled<T> = { -readonly [Key in keyof T]: Awaited<T[Key]> };

/** A promise, as an async function would give. If the work had nothing to wait for, `unwrap` finds its result. */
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
