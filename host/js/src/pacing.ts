/** How many milliseconds machines may keep the event loop waiting: half a frame. */
const slice = 8;

let sliceEnd = 0;

/** Returns a promise of a later turn of the event loop, if it has been kept waiting long enough. */
export function breathe(): Promise<void> | undefined {
  if (performance.now() < sliceEnd) return undefined;
  return new Promise((resolve) => {
    afterOtherTasks(() => {
      sliceEnd = performance.now() + slice;
      resolve();
    });
  });
}

// setTimeout would do, but browsers stretch its delay to 4 ms, and to a second in a hidden tab.
function afterOtherTasks(task: () => void): void {
  if (typeof setImmediate === 'function') {
    setImmediate(task);
    return;
  }
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    port1.close();
    task();
  };
  port2.postMessage(null);
}
