import type { Node } from 'acorn';
import type { Branch } from './branches';
import type { Evaluator } from './evaluator';
import type { CodeSite, SourceModule } from './source';
import { Unknown, type Value } from './values';

/** The variable that holds the value of `export default`. */
export const DEFAULT_EXPORT = '*default*';

/** A variable's value for the whole of its scope, then for each open branch that has set it. */
type Binding = { value: Value; branch: Branch }[];

export class Scope {
  readonly #bindings = new Map<string, Binding>();
  /** What the function may return. Absent in the scope of a block. */
  readonly returns?: Value[];
  args: Value[] = [];

  constructor(
    readonly evaluator: Evaluator,
    readonly module: SourceModule,
    readonly parent?: Scope,
    isBlock = false,
  ) {
    if (!isBlock) this.returns = [];
  }

  enterBlock(): Scope {
    return new Scope(this.evaluator, this.module, this, true);
  }

  enterFunction(): Scope {
    return new Scope(this.evaluator, this.module, this);
  }

  get functionScope(): Scope {
    return this.returns ? this : this.parent!.functionScope;
  }

  declare(name: string, value: Value): void {
    this.#bindings.set(name, [{ value, branch: this.evaluator.branches.innermost }]);
  }

  owns(name: string): boolean {
    return this.#bindings.has(name);
  }

  /** The scope that declares the name. */
  ownerOf(name: string): Scope | undefined {
    return this.owns(name) ? this : this.parent?.ownerOf(name);
  }

  read(name: string): Value {
    return this.#bindingOf(name)?.at(-1)!.value;
  }

  assign(name: string, value: Value): void {
    const { branches } = this.evaluator;
    const binding = this.#bindingOf(name);
    if (!binding) return;
    for (const it of binding) it.value = branches.write(it.value, value, it.branch.id);
    if (!branches.isCertain(binding.at(-1)!.branch.id)) {
      binding.push({ value, branch: branches.innermost });
    }
  }

  #bindingOf(name: string): Binding | undefined {
    const owner = this.ownerOf(name);
    const binding = owner && owner.#bindings.get(name)!;
    while (binding && binding.length > 1 && binding.at(-1)!.branch.isClosed) binding.pop();
    return binding;
  }

  site(node: Node): CodeSite {
    return { module: this.module, node };
  }

  unknown(node: Node): Unknown {
    return new Unknown(this.site(node));
  }
}
