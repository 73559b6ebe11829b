import type { Chunk, sources } from 'webpack';
import { helperDefinitions, lowerUnits, type Settings, type UnitResult } from './lower-units';
import type { Edit } from './splice';
import { cutIntoUnits, type Cut, type Unit } from './units';

export interface ScriptFile {
  name: string;
  /** Absent for a hot update. */
  chunk?: Chunk;
  source: sources.Source;
  isModule: boolean;
  /** Each of its modules defines its own helpers, as they may run in a runtime of an older build. */
  hot: boolean;
}

export interface LoweredFile extends ScriptFile {
  cut: Cut;
  results: Map<Unit, UnitResult>;
  /** With positions in the file, in no order. */
  edits: Edit[];
  usage: Set<string>;
}

const FACTORY_PARAMETERS = ['__unused_module', '__unused_exports', '__webpack_require__'];

const cutsBySource = new WeakMap<sources.Source, Cut>();

export async function lowerFiles(
  scripts: ScriptFile[],
  settings: Settings,
): Promise<LoweredFile[]> {
  const cuts = scripts.map((script) => ({ ...script, cut: cutOf(script) }));
  const requests = cuts.flatMap((file) => [
    { unit: file.cut.shell, key: `shell ${file.chunk?.id}`, sharedHelpers: false },
    ...file.cut.factories.map((unit) => ({
      unit,
      key: unit.id,
      sharedHelpers: borrowsHelpers(file),
    })),
  ]);
  const results = await lowerUnits(requests, settings);

  const files = cuts.map((file): LoweredFile => {
    const units = [file.cut.shell, ...file.cut.factories];
    const own = new Map(units.map((unit) => [unit, results.get(unit) as UnitResult]));
    return {
      ...file,
      results: own,
      edits: [
        ...file.cut.marks.map((mark) => ({ ...mark, code: '' })),
        ...[...own].flatMap(([unit, result]) => editsInFile(unit, result)),
      ],
      usage: new Set([...own.values()].flatMap(({ usage }) => usage)),
    };
  });
  await Promise.all(files.map((file) => addHelpers(file, files, settings)));
  return files;
}

/** The files that run in the runtime which `chunk` holds. */
export function filesOfRuntime(chunk: Chunk, files: LoweredFile[]): LoweredFile[] {
  const chunks = chunk.getAllReferencedChunks();
  return files.filter((file) => file.chunk && chunks.has(file.chunk));
}

function cutOf({ source, isModule }: ScriptFile): Cut {
  const cut = cutsBySource.get(source) ?? cutIntoUnits(source.source().toString(), isModule);
  cutsBySource.set(source, cut);
  return cut;
}

function borrowsHelpers({ hot, chunk }: ScriptFile): boolean {
  return !hot && !chunk?.hasRuntime();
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
  settings: Settings,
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

  if (file.hot) {
    for (const unit of [shell, ...factories]) await define(unit, resultOf(unit).helpers);
  } else if (file.chunk?.hasRuntime()) {
    const borrowers = filesOfRuntime(file.chunk, files).filter(borrowsHelpers);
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
