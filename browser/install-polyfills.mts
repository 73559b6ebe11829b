/** The build writes the feature test and core-js in their places, as arguments would cost bytes. */
declare const HAS_FEATURES: unknown;
declare function POLYFILLS(): void;

/** For polyfills inside an app's own file: runs them where the test is falsy or throws. */
export function installIfMissing(): void {
  try {
    if (HAS_FEATURES) return;
  } catch {
    // What the test builds on is missing too.
  }
  POLYFILLS();
}
