/** A peer's end of `startPeer`. */

export function peerSettings<Settings>(): Settings {
  process.on('disconnect', () => process.exit(0));
  return JSON.parse(process.argv[2] as string) as Settings;
}

/** Questions that were asked sooner wait until this is called, so a first answer also says that the peer is ready. */
export function answerWith<Question, Answer>(answer: (question: Question) => Answer | Promise<Answer>): void {
  process.on('message', (question: Question) => {
    void Promise.resolve(answer(question)).then((reply) => process.send?.(reply));
  });
}
