/** The first match of `pattern` in what a child process prints. Rejects if it ends before one. */
function firstMatch(child, pattern) {
  return new Promise((resolve, reject) => {
    let output = '';
    function read(data) {
      output += data;
      const match = pattern.exec(output);
      if (match) resolve(match);
    }
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    child.on('close', () => reject(new Error(`Ended without printing ${pattern}:\n${output}`)));
  });
}

module.exports = { firstMatch };
