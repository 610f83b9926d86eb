/** What can go wrong with the equipment, as plain data. */

export type RedLamp = 'red_left' | 'red_right';
export const RED_LAMPS: readonly RedLamp[] = ['red_left', 'red_right'];

export type BarrierFault = { readonly kind: 'barrier'; readonly barrier: string } & (
  | { readonly how: 'stuck'; /** It jams on getting here; where it is, if absent. */ readonly degrees?: number }
  | { readonly how: 'slow'; /** From end to end; twice as long as usual, if absent. */ readonly travelMs?: number }
  | { readonly how: 'lifted' | 'sinking'; readonly degrees: number }
  | { readonly how: 'dislocated' }
);

/** A piece of equipment that can fail. */
export type Part =
  | { readonly kind: 'lamp'; readonly signal: string; readonly lamp: RedLamp }
  | { readonly kind: 'barrier'; readonly barrier: string }
  | { readonly kind: 'track'; readonly line: string; readonly section: string }
  | { readonly kind: 'input'; readonly point: string }
  | { readonly kind: 'mains' | 'standby' }
  | { readonly kind: 'link'; readonly device: string };

export type Fault =
  | Exclude<Part, { kind: 'barrier' | 'track' | 'input' }>
  | BarrierFault
  | (Extract<Part, { kind: 'track' }> & { readonly stuck: 'occupied' | 'clear' })
  | (Extract<Part, { kind: 'input' }> & { readonly value: boolean });

/** A part's name in a timeline. No two parts share one. */
export function nameOfPart(part: Part): string {
  switch (part.kind) {
    case 'lamp':
      return `lamp ${part.signal} ${part.lamp}`;
    case 'barrier':
      return `barrier ${part.barrier}`;
    case 'track':
      return `track circuit ${part.line} ${part.section}`;
    case 'input':
      return `input ${part.point}`;
    case 'link':
      return `the link to ${part.device}`;
    default:
      return `the ${part.kind} supply`;
  }
}

export function describeFault(fault: Fault): string {
  const part = nameOfPart(fault);
  if (fault.kind === 'track') return `${part} sticks ${fault.stuck}`;
  if (fault.kind === 'input') return `${part} sticks ${fault.value ? 'on' : 'off'}`;
  if (fault.kind !== 'barrier') return `${part} fails`;
  switch (fault.how) {
    case 'stuck':
      return fault.degrees === undefined ? `${part} jams` : `${part} will jam at ${fault.degrees}°`;
    case 'slow':
      return `${part} runs slow`;
    case 'lifted':
      return `${part} is lifted by hand to ${fault.degrees}°`;
    case 'sinking':
      return `${part} sinks to ${fault.degrees}°`;
    case 'dislocated':
      return `${part} is dislocated`;
  }
}
