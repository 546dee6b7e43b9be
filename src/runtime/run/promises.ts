const FILES_AT_ONCE = 8;

/** Visits a few files at a time and yields in their order, so that the first fault reported is always the same. */
export async function* inOrder<Item, T>(
  items: readonly Item[],
  visit: (item: Item, index: number) => Promise<T>,
): AsyncGenerator<T> {
  const pending: Promise<T>[] = [];
  try {
    for (let next = 0; next < items.length || pending.length > 0; pending.shift()) {
      for (; next < items.length && pending.length < FILES_AT_ONCE; next++) {
        pending.push(handledLater(visit(items[next], next)));
      }
      yield await pending[0];
    }
  } finally {
    await Promise.allSettled(pending);
  }
}

/** Keeps a promise that will be awaited in its turn from counting as an unhandled rejection before then. */
export function handledLater<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => undefined);
  return promise;
}

/** Settles as `promise` does, or rejects with the signal's reason as soon as it is aborted. */
export function untilAborted<T>(promise: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    signal.addEventListener("abort", abort);
    promise.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
    if (signal.aborted) abort();
  });
}

/** Waits until `promises` have settled, but no longer than `milliseconds`. */
export function settledWithin(promises: readonly Promise<unknown>[], milliseconds: number): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds);
    Promise.allSettled(promises).then(() => {
      clearTimeout(timer);
      resolve();
    });
  });
}

/** Node would end without a word if this promise were all that is left, and nothing could settle it any more. */
export function unlessStalled<T>(promise: Promise<T>, fault: () => Error): Promise<T> {
  return new Promise((resolve, reject) => {
    const onIdle = (): void => reject(fault());
    process.once("beforeExit", onIdle);
    promise.then(resolve, reject).finally(() => process.off("beforeExit", onIdle));
  });
}
