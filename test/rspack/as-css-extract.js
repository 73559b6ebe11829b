module.exports = globalThis.rspack.CssExtractRspackPlugin;
