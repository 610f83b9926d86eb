import { compileText } from '../../../dsl/compile.ts';
import { prove } from '../../../assurance/prover/prove.ts';

/** A small crossing with inputs `a` and `b` and the output `lamp`, which the body must drive. */
export const source = (body) => `crossing Bench {
  device cabinet "tcp://127.0.0.1:5020"
  input a "A" at cabinet discrete 0
  input b "B" at cabinet discrete 1
  output lamp "Lamp" at cabinet coil 0
${body}
}
`;

export function compiled(text, options = {}) {
  const { program, diagnostics } = compileText(text, options);
  if (program === undefined) throw new Error(diagnostics.map(({ message }) => message).join('\n'));
  return program;
}

export const proveBody = (body, options = {}) => prove(compiled(source(body)), options);

/** Each clause's verdict, by its citation. */
export const verdicts = (proof) => Object.fromEntries(proof.clauses.map(({ cite, verdict }) => [cite, verdict]));
