/** A page with nothing but the element that an app mounts on. */
function emptyPage(id) {
  const head = '<meta charset="utf-8"><link rel="icon" href="data:,"><title>App</title>';
  return `<!doctype html><html><head>${head}</head><body><div id="${id}"></div></body></html>`;
}

module.exports = { emptyPage };
