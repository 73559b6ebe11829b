import { moduleIdOf, unitIdOf, type Unit } from '../units';
import type { Flow, Flows } from './flows';

// As in a call of it, of its `t`, or of their `bind`.
const REQUIRED_ID = /__webpack_require__(?:\.t)?[(,](?:\s|\/\*[^]*?\*\/)*(\d+|"(?:\\.|[^"\\])*")/g;

/**
 * The unread units that a lowered function can reach in one more step: those that may import
 * it, and those that it is passed to. Nothing else can turn it into text, so the rest is never read.
 */
export function unitsWithinReach(unread: Unit[], known: Map<Unit, Flows>): Unit[] {
  const exporters = [...known].filter(([, { exports }]) => exports[0]).map(([unit]) => unit);
  const exporting = new Set(exporters.map(({ id }) => id));
  const receivers = new Set<string>();
  const carries = ({ id }: Unit, { functions, imports, parameters }: Flow): boolean =>
    functions.length > 0 ||
    imports.some((it) => exporting.has(unitIdOf(it.id))) ||
    (parameters.length > 0 && receivers.has(id));

  for (let count = -1; count < receivers.size;) {
    count = receivers.size;
    for (const [unit, { flows }] of known) {
      for (const flow of flows)
        if (flow.into && carries(unit, flow)) receivers.add(unitIdOf(flow.into.id));
    }
  }

  const ids = new Set(exporters.map(moduleIdOf).flatMap((id) => [id, JSON.stringify(id)]));
  const mayImport = ({ code }: Unit): boolean =>
    [...code.matchAll(REQUIRED_ID)].some(([, id]) => ids.has(id));
  return unread.filter((unit) => receivers.has(unit.id) || mayImport(unit));
}
