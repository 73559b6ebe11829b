export const messages = {
  leftAsItIs: (file: string, cause: string): string =>
    `${file} cannot be minified, and is left as it is: ${cause}\n` +
    'Mend the file, or mark it with info: { minimized: true } where it is copied or emitted.',
  notUtf8: 'It is not saved as UTF-8.',
};
