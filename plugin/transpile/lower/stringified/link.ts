import { unitIdOf, type Unit } from '../units';
import type { Flow, Flows } from './flows';
import { append } from './survey';

/** For each unit, the functions that may be turned into text, in any unit. See flows.ts. */
export function findStringified(units: Map<Unit, Flows>): Map<Unit, number[]> {
  const byId = new Map<string, Unit[]>();
  for (const unit of units.keys()) append(byId, unit.id, unit);
  const unitsOf = (id: string): Unit[] => byId.get(unitIdOf(id)) ?? [];

  const found = new Map<Unit, number[]>();
  const add = (unit: Unit, functions: number[]): void =>
    functions.forEach((position) => append(found, unit, position));
  /** The flows that end in text once this argument does, by `unit name index`. */
  const waiting = new Map<string, [Unit, Flow][]>();
  const toText: [Unit, Flow][] = [];

  for (const [unit, { flows }] of units) {
    for (const flow of flows) {
      const { into } = flow;
      if (!into || unitsOf(into.id).some((other) => units.get(other)?.startsWorkers))
        toText.push([unit, flow]);
      else append(waiting, `${unitIdOf(into.id)} ${into.name} ${into.index}`, [unit, flow]);
    }
  }

  for (const [unit, { functions, imports, parameters }] of toText) {
    add(unit, functions);
    for (const { id, name } of imports) {
      for (const other of unitsOf(id))
        add(other, units.get(other)?.exports.find(([own]) => own === name)?.[1] ?? []);
    }
    for (const parameter of parameters) {
      toText.push(...(waiting.get(`${unit.id} ${parameter}`) ?? []));
      waiting.delete(`${unit.id} ${parameter}`);
    }
  }
  return new Map([...found].map(([unit, all]) => [unit, [...new Set(all)].sort((a, b) => a - b)]));
}
