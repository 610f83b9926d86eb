/** One line of the bench's table. */
export interface Figure {
  readonly what: string;
  readonly unit: string;
  readonly measured: number;
  readonly baseline?: { readonly what: string; readonly value: number };
  /** The most that the ratio to the baseline may be, or the most that the figure itself may be. */
  readonly target?: { readonly ratio: number } | { readonly most: number };
}

/** What each file in `rows/` exports. */
export interface Row {
  measure(): Promise<Figure[]> | Figure[];
}

const WIDTHS = [58, 10, 32, 7, 10];

function line(cells: readonly string[]): string {
  return cells
    .map((cell, column) => cell.padEnd(WIDTHS[column] ?? 0))
    .join(' ')
    .trimEnd();
}

export const HEADING = line(['What', 'Measured', 'Baseline', 'Ratio', 'Target']);

export function isMissed({ measured, baseline, target }: Figure): boolean {
  if (target === undefined) return false;
  const most = 'most' in target ? target.most : target.ratio * (baseline?.value ?? NaN);
  return !(Number.isFinite(most) && measured <= most);
}

export function describeFigure(figure: Figure): string {
  const { what, unit, measured, baseline, target } = figure;
  const rounded = (value: number): string => (value >= 100 ? value.toFixed(0) : value.toPrecision(value < 0.1 ? 2 : 3));
  return line([
    what,
    `${rounded(measured)} ${unit}`,
    baseline ? `${rounded(baseline.value)} ${unit}, ${baseline.what}` : '',
    baseline ? rounded(measured / baseline.value) : '',
    target ? ('most' in target ? `${target.most} ${unit}` : `${target.ratio} times`) : '',
    target ? (isMissed(figure) ? 'MISSED' : 'met') : '',
  ]);
}
