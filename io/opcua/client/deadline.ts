/** Rejects if `work` has not settled in time. The work itself runs on. */
export function within<T>(limitMs: number, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error('it timed out')), limitMs);
    void work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
