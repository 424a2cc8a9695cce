// What this thread has begun and not finished, so that a test can wait for it.

export const work = {
  /** Each in a few words, for the message of a wait that times out. */
  pending: new Set<{ readonly label: string }>(),
  /** How many pieces have ever begun. */
  begun: 0,
  onChange: (): void => {},
};

/** Returns the function that ends it. What an endless animation does in each frame is not `isProgress`. */
export function beginWork(label: string, isProgress = true): () => void {
  const piece = { label };
  work.pending.add(piece);
  if (isProgress) work.begun++;
  work.onChange();
  return () => void (work.pending.delete(piece) && work.onChange());
}

export function track<Result>(label: string, promise: Promise<Result>): Promise<Result> {
  return promise.finally(beginWork(label));
}
