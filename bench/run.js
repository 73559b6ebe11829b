// node bench/run.js [NAME...] [flags]
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const scriptOf = (name) => path.join(__dirname, name, 'index.js');
const known = fs.readdirSync(__dirname).filter((name) => fs.existsSync(scriptOf(name)));

const args = process.argv.slice(2);
const firstFlag = args.findIndex((arg) => arg.startsWith('-'));
const flags = firstFlag === -1 ? [] : args.splice(firstFlag);

const unknown = args.find((name) => !known.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${known.join(', ')}.`);
  process.exit(2);
}

const memory = `${Math.round(os.totalmem() / 2 ** 30)} GiB`;
const cores = `${os.availableParallelism()} cores of ${os.cpus()[0]?.model}`;
console.log(`Node ${process.version}, ${cores}, ${memory}`);

for (const name of args.length > 0 ? args : known) {
  console.log(`\n## ${name}`);
  // A process each, so that none inherits another's heap or warmed-up code.
  const { status } = spawnSync(process.execPath, [scriptOf(name), ...flags], { stdio: 'inherit' });
  if (status !== 0) {
    console.error(`\nThe benchmark "${name}" failed.`);
    process.exitCode = 1;
  }
}
