import type { Edit } from '../../common/splice';
import { messages } from '../messages';
import type { Content, Runtime, ScriptFile } from '../types';
import {
  helperDefinitions,
  lowerUnits,
  type UnitRequest,
  type LowerSettings,
  type UnitResult,
} from './lower-units';
import type { Flows } from './stringified/flows';
import { findStringified } from './stringified/link';
import { unitsWithinReach } from './stringified/reach';
import { cutIntoUnits, type Cut, type Unit } from './units';

interface CutFile extends ScriptFile {
  cut: Cut;
}

export interface LoweredFile extends CutFile {
  /** Its factories call the helpers of the runtime. */
  borrowsHelpers: boolean;
  /** Set if the file needed lowering and got none. */
  leftBecause?: string;
  results: Map<Unit, UnitResult>;
  /** With positions in the file, in no order. */
  edits: Edit[];
  usage: Set<string>;
}

const FACTORY_PARAMETERS = ['__unused_module', '__unused_exports', '__webpack_require__'];

const cutsByContent = new WeakMap<Content, Cut>();

export async function lowerFiles(
  scripts: ScriptFile[],
  settings: LowerSettings,
): Promise<LoweredFile[]> {
  const cuts = scripts.map((script) => ({ ...script, cut: cutOf(script) }));
  const shells = await lowerUnits(
    cuts.map((file) => requestsOf(file, false)[0] as UnitRequest),
    settings,
  );
  const shellOf = ({ cut }: CutFile): UnitResult => shells.get(cut.shell) as UnitResult;
  // A runtime that is not as webpack wrote it has no known place for helpers.
  const withoutSharedHelpers = new Set(
    cuts
      .filter((file) => file.runtime)
      .filter((file) => !shellOf(file).declaresRequire || reasonToLeave(file, shellOf(file)))
      .flatMap(({ runtime }) => [...(runtime?.chunks ?? [])]),
  );
  const planned = cuts.map((file) => ({
    ...file,
    borrowsHelpers:
      !file.hot && !file.runtime && !(file.chunk && withoutSharedHelpers.has(file.chunk.id)),
  }));

  const requests = planned.flatMap((file) => requestsOf(file, file.borrowsHelpers));
  const results = await lowerWithStringified(requests, settings);
  const files = planned.map((file) => assemble(file, results));
  await Promise.all(
    files
      .filter(({ leftBecause }) => !leftBecause)
      .map((file) => addHelpers(file, files, settings)),
  );
  return files;
}

function requestsOf({ cut, chunk }: CutFile, sharedHelpers: boolean): UnitRequest[] {
  return [
    { unit: cut.shell, key: `shell ${chunk?.id}`, sharedHelpers: false },
    ...cut.factories.map((unit) => ({ unit, key: unit.id, sharedHelpers })),
  ];
}

/** Only all units together tell which functions become text. A unit that gains one is lowered again. */
async function lowerWithStringified(
  requests: UnitRequest[],
  settings: LowerSettings,
): Promise<Map<Unit, UnitResult>> {
  const results = await lowerUnits(requests, settings);
  // For recent targets there is mostly no helper to miss, and the flows are not worth their time.
  if (![...results.values()].some(mayMissHelpers)) return results;

  const known = new Map<Unit, Flows>();
  const unread = new Map(requests.map((request) => [request.unit, request]));
  for (let read = results; read.size > 0;) {
    for (const [unit, { flows }] of read) {
      if (flows) known.set(unit, flows);
      if (flows || read !== results) unread.delete(unit);
    }
    const next = unitsWithinReach([...unread.keys()], known);
    read = await lowerUnits(
      next.map((unit) => ({ ...unread.get(unit)!, needsFlows: true })),
      settings,
    );
  }
  const found = findStringified(known);
  const again = requests
    .filter(
      ({ unit }) => (found.get(unit)?.length ?? 0) > (results.get(unit)?.stringified.length ?? 0),
    )
    .map((request) => ({ ...request, stringified: found.get(request.unit) }));
  return new Map([...results, ...(await lowerUnits(again, settings))]);
}

/** Whether the unit has a helper, and a lowered function that another unit might stringify. */
function mayMissHelpers({ helpers, hoisted, flows }: UnitResult): boolean {
  if (!flows || (helpers.length === 0 && !hoisted)) return false;
  return flows.exports.length > 0 || flows.flows.some(({ functions }) => functions.length > 0);
}

function assemble(
  file: CutFile & Pick<LoweredFile, 'borrowsHelpers'>,
  all: Map<Unit, UnitResult>,
): LoweredFile {
  const { shell, factories, marks } = file.cut;
  const results = new Map([shell, ...factories].map((unit) => [unit, all.get(unit) as UnitResult]));
  const reason = reasonToLeave(file, all.get(shell) as UnitResult);
  const edits = [...results].flatMap(([unit, result]) => editsInFile(unit, result));
  // Around the factories of any other chunk there is only webpack's `push`.
  const isWrapper = marks.length > 0 && !file.runtime;
  const users = isWrapper ? factories : [shell, ...factories];
  return {
    ...file,
    results,
    edits: [...marks.map((mark) => ({ ...mark, code: '' })), ...(reason ? [] : edits)],
    usage: new Set(users.flatMap((unit) => results.get(unit)?.usage ?? [])),
    leftBecause: edits.length > 0 ? reason : undefined,
  };
}

/** Why no edit to the file is safe. */
function reasonToLeave(
  { cut, chunk, runtime, iife }: CutFile,
  shell: UnitResult,
): string | undefined {
  if (shell.failure) return shell.failure.message;
  if (!cut.intact) return messages.factoriesNotFunctions;
  if (cut.shell.kind !== 'script' || !chunk) return undefined;
  if (runtime) return iife ? messages.bootstrapNotFound : undefined;
  // The helpers for its factories would become globals.
  const declares = shell.helpers.length > 0 || shell.hoisted !== '';
  return cut.marks.length === 0 && declares ? messages.factoriesNotFound : undefined;
}

export function filesOfRuntime({ chunks }: Runtime, files: LoweredFile[]): LoweredFile[] {
  return files.filter(({ chunk }) => chunk && chunks.has(chunk.id));
}

function cutOf({ content, isModule }: ScriptFile): Cut {
  const cut = cutsByContent.get(content) ?? cutIntoUnits(content.text(), isModule);
  cutsByContent.set(content, cut);
  return cut;
}

function editsInFile({ toFile }: Unit, { edits, hoisted, top }: UnitResult): Edit[] {
  const moved = edits.map(({ start, end, code, origins }) => ({
    start: toFile(start),
    end: toFile(end),
    code,
    origins: origins?.map((value, index) => (index % 3 === 2 ? toFile(value) : value)),
  }));
  return hoisted ? [declaration(toFile(top), hoisted), ...moved] : moved;
}

export function declaration(position: number, code: string): Edit {
  return { start: position, end: position, code: `\n${code}\n` };
}

async function addHelpers(
  file: LoweredFile,
  files: LoweredFile[],
  settings: LowerSettings,
): Promise<void> {
  const { shell, factories } = file.cut;
  const resultOf = (unit: Unit): UnitResult => file.results.get(unit) as UnitResult;
  const helpersOf = (owner: LoweredFile, units: Unit[]): string[] =>
    units.flatMap((unit) => owner.results.get(unit)?.helpers ?? []);

  async function define(unit: Unit, local: string[], shared: string[] = []): Promise<void> {
    if (local.length + shared.length === 0) return;
    const shadowed = [...new Set([...resultOf(shell).shadowed, ...resultOf(unit).shadowed])];
    const request = {
      local: [...new Set(local)].sort(),
      shared: [...new Set(shared)].sort(),
      shadowed,
    };
    const { code, usage } = await helperDefinitions(request, settings);
    // Before the hoisted declarations at the same position, which may call a helper.
    file.edits.unshift(declaration(unit.toFile(resultOf(unit).top), code));
    usage.forEach((name) => file.usage.add(name));
  }

  if (file.hot || !(file.borrowsHelpers || file.runtime)) {
    for (const unit of [shell, ...factories]) await define(unit, resultOf(unit).helpers);
  } else if (file.runtime) {
    const borrowers = filesOfRuntime(file.runtime, files).filter(
      (other) => other.borrowsHelpers && !other.leftBecause,
    );
    const shared = borrowers.flatMap((other) => helpersOf(other, other.cut.factories));
    await define(shell, helpersOf(file, [shell, ...factories]), shared);
  } else {
    await define(shell, resultOf(shell).helpers);
    file.edits.push(
      ...factories.filter((unit) => resultOf(unit).helpers.length > 0).flatMap(receiveRequire),
    );
  }
}

/** webpack passes `__webpack_require__` to every factory, but names it only where it uses it. */
function receiveRequire({ parameters }: Unit): Edit[] {
  const given = parameters?.text.split(',').filter(Boolean) ?? [];
  if (!parameters || given.length >= FACTORY_PARAMETERS.length) return [];
  const code = [...given, ...FACTORY_PARAMETERS.slice(given.length)].join(', ');
  return [{ start: parameters.start, end: parameters.start + parameters.text.length, code }];
}
