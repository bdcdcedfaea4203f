/** Waits for the next turn of the event loop, which lets signals, timers and messages through. */
export const nextTurn = (): Promise<void> => new Promise((resume) => setImmediate(resume));
