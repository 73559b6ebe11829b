export interface GatedFile {
  /** Its name; it lies in the gate's folder. */
  name: string;
  integrity: string;
  /** Its URL, for a gate that another plugin has inlined into the page. */
  url: string;
}

/**
 * A script that loads `file` where `test` fails. It runs while the page is parsed, and writes a tag:
 * that is the only way to hold back the scripts after it, and DOMContentLoaded, without touching
 * them. The tag inherits what a Content-Security-Policy asks of the gate's own.
 */
export function gateScript(test: string, file: GatedFile): string {
  return `(function () {
  try { if (${test}) return; } catch (error) {}
  var scripts = document.getElementsByTagName("script");
  var own = document.currentScript || scripts[scripts.length - 1];
  var tag = document.createElement("script");
  var nonce = own.nonce || own.getAttribute("nonce");
  var crossOrigin = own.getAttribute("crossorigin");
  tag.src = own.src ? own.src.replace(/[^/?#]*([?#].*)?$/, ${JSON.stringify(file.name)}) : ${JSON.stringify(file.url)};
  if (crossOrigin !== null) tag.setAttribute("crossorigin", crossOrigin);
  if (own.integrity) tag.integrity = ${JSON.stringify(file.integrity)};
  if (nonce) tag.setAttribute("nonce", nonce);
  if (document.readyState == "loading" && !own.async) return document.write(tag.outerHTML);

  // Someone deferred this script, so a written tag would be ignored and an added one run too late.
  if (!own.integrity) {
    try {
      var request = new XMLHttpRequest(), inline = document.createElement("script");
      request.open("GET", tag.src, false);
      request.send();
      if (nonce) inline.setAttribute("nonce", nonce);
      if (request.status == 200) inline.text = request.responseText;
      document.head.appendChild(inline);
    } catch (error) {}
  }
  if (!self["__core-js_shared__"]) document.head.appendChild(tag);
})();
`;
}
