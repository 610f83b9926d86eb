import { markup } from '../../dsl/drawing/markup.ts';

export interface TestCase {
  readonly title: string;
  readonly tookMs: number;
  readonly failure?: { readonly message: string; readonly detail: string };
}

export interface TestSuite {
  readonly name: string;
  readonly file: string;
  readonly cases: readonly TestCase[];
  /** Why none of it could run. */
  readonly error?: string;
}

/** Results in the JUnit XML that CI systems read. */
export function junitXml(suites: readonly TestSuite[]): string {
  const seconds = (cases: readonly TestCase[]): string =>
    (cases.reduce((sum, { tookMs }) => sum + tookMs, 0) / 1000).toFixed(3);
  const body = suites.map(({ name, file, cases, error }) => {
    const errors = error === undefined ? 0 : 1;
    const failures = cases.filter(({ failure }) => failure !== undefined).length;
    const lines = cases.map((each) => {
      const failure =
        each.failure && markup`<failure message="${each.failure.message}">${each.failure.detail}</failure>`;
      return markup`    <testcase classname="${name}" name="${each.title}" time="${seconds([each])}">${failure}</testcase>\n`;
    });
    const broken =
      errors > 0 &&
      markup`    <testcase classname="${name}" name="compiles"><error message="It has faults">${error}</error></testcase>\n`;
    const counts = markup`tests="${cases.length + errors}" failures="${failures}" errors="${errors}"`;
    return markup`  <testsuite name="${name}" file="${file}" ${counts} time="${seconds(cases)}">\n${lines}${broken}  </testsuite>\n`;
  });
  return markup`<?xml version="1.0" encoding="UTF-8"?>\n<testsuites>\n${body}</testsuites>\n`.source;
}
