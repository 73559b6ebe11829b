function exitWith(message) {
  console.error(message);
  process.exit(2);
}

/** The names in a flag such as `--app demo,real`. Ends the process if one is not `known`. */
function chosen(flags, flag, known, byDefault = known) {
  const names = flags[flag] === undefined ? byDefault : String(flags[flag]).split(',');
  const unknown = names.find((name) => !known.includes(name));
  if (unknown === undefined) return names;
  exitWith(`There is no ${flag} "${unknown}". Choose from: ${known.join(', ')}.`);
}

function roundsOf(flags, byDefault) {
  const rounds = Number(flags.rounds ?? byDefault);
  if (!Number.isInteger(rounds) || rounds < 1) exitWith('--rounds takes a whole number from 1.');
  return rounds;
}

module.exports = { chosen, exitWith, roundsOf };
