/** `break` and `continue` are followed by their label, if they have one. */
export type Jump = 'return' | 'throw' | `${'break' | 'continue'} ${string}`;

/** Every way in which a statement may end. With none, the app stops there. */
export interface Ending {
  /** The next statement may run. */
  goesOn: boolean;
  jumps: Jump[];
}

export const NORMAL: Ending = { goesOn: true, jumps: [] };

export function jump(kind: Jump): Ending {
  return { goesOn: false, jumps: [kind] };
}

export function anyOf(endings: Ending[]): Ending {
  return {
    goesOn: endings.some(({ goesOn }) => goesOn),
    jumps: [...new Set(endings.flatMap(({ jumps }) => jumps))],
  };
}

/** `second` runs if `first` goes on. */
export function inTurn(first: Ending, second: Ending): Ending {
  return first.jumps.length === 0 ? second : anyOf([{ ...first, goesOn: false }, second]);
}

/** The ending as seen from the place that these jumps lead to. */
export function landing(ending: Ending, targets: Jump[]): Ending {
  if (!ending.jumps.some((it) => targets.includes(it))) return ending;
  return { goesOn: true, jumps: ending.jumps.filter((it) => !targets.includes(it)) };
}
