module.exports = globalThis.rspack;
