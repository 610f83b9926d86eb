/** What the demo's simulator offers to its page. No real box serves any of it. */

/** Something that can be done to a simulated crossing. */
export interface Lever {
  /** Unique at its crossing. */
  readonly label: string;
  readonly group: 'Trains' | 'Faults' | 'Cabinet' | 'Signaller';
  /** Absent for one that springs back. */
  readonly on?: boolean;
  /** It can do nothing just now. */
  readonly barred: boolean;
}

export interface SimulatedCrossing {
  readonly name: string;
  readonly levers: readonly Lever[];
  /** What a person at the crossing last saw happen. */
  readonly latest: string;
}

export interface Pull {
  readonly crossing: string;
  readonly label: string;
  /** Where to put a lever that stays. */
  readonly on: boolean;
}
