/** Gives each of webpack's objects one view in a stage's terms, and finds the way back. */
export class Views<Original, View> {
  readonly #views = new Map<Original, View>();
  readonly #originals = new Map<View, Original>();

  constructor(private readonly create: (original: Original) => View) {}

  readonly of = (original: Original): View => {
    let view = this.#views.get(original);
    if (view === undefined) {
      view = this.create(original);
      this.#views.set(original, view);
      this.#originals.set(view, original);
    }
    return view;
  };

  readonly originalOf = (view: View): Original => this.#originals.get(view)!;
}
