/** Bounds on what the compiler takes in. Each is far above real use, and passing one is a quick, clear refusal. */
export const limits = {
  fileBytes: 4 * 1024 * 1024,
  files: 64,
  /** Of braces, of brackets, and of blocks that use blocks. */
  nesting: 32,
  nameLength: 200,
  textLength: 4000,
  /** Statements and conditions, once blocks and sets are written out. */
  expandedItems: 500_000,
  signals: 100_000,
  diagnostics: 100,
} as const;
