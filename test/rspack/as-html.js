// The copy that Rspack's integrity plugin would load, since that one taps its hooks.
module.exports = globalThis.requireOutside('html-webpack-plugin');
