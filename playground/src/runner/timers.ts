/** Counts the program's timers, so that a run lasts until the last of them, as it does under Node. */

/** Gives a function that resolves once no timer is pending. */
export function trackTimers(): () => Promise<void> {
  const { setTimeout, setInterval, clearTimeout } = globalThis;
  const pending = new Set<number>();
  let onIdle: (() => void) | undefined;

  // It looks in a task of its own, since a promise that the timer resolved may start another.
  const check = (): void => {
    if (onIdle && pending.size === 0) setTimeout(() => pending.size === 0 && onIdle?.());
  };
  const forget = (id: number): void => {
    clearTimeout(id);
    if (pending.delete(id)) check();
  };
  const tracking =
    (start: (handler: () => void, delay?: number) => number, repeats: boolean) =>
    (handler: (...args: unknown[]) => void, delay?: number, ...args: unknown[]): number => {
      const id = start(() => {
        if (!repeats) forget(id);
        handler(...args);
      }, delay);
      pending.add(id);
      return id;
    };

  Object.assign(globalThis, {
    setTimeout: tracking(setTimeout, false),
    setInterval: tracking(setInterval, true),
    clearTimeout: forget,
    clearInterval: forget,
  });
  return () =>
    new Promise((resolve) => {
      onIdle = resolve;
      check();
    });
}
