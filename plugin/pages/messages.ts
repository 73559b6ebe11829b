export const messages = {
  relativeUrls: (path: string, document: string) =>
    `Route "${path}" shows ${document}, whose script and style URLs are relative, so a browser that opens it looks for them in the wrong folder.\n` +
    `Set output.publicPath to '/' (or to the folder that the site is served from), or give the page a <base href>.`,
};
