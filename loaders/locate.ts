/** The project's copy comes first: this package may be linked in from elsewhere. */
export function locate(request: string): string | undefined {
  try {
    return require.resolve(request, { paths: [process.cwd(), __dirname] });
  } catch {
    return undefined;
  }
}
