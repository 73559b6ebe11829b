/** A module's code after its loaders. The object lasts until they run again, so it can key a cache. */
export interface SourceText {
  read: () => string;
}
