// The least that a render must do: reads all of a file and writes so many bytes, on one thread, with no work between.
// Usage: node bench/plain-copy.cjs <input> <output> <bytes>
const { fstatSync, openSync, readSync, writeSync } = require("node:fs");

const [input, output] = [openSync(process.argv[2], "r"), openSync(process.argv[3], "w")];
const bytesPerByteRead = Number(process.argv[4]) / fstatSync(input).size;
const buffer = Buffer.alloc(1 << 18);
for (let owed = 0, count = readSync(input, buffer); count > 0; count = readSync(input, buffer)) {
  owed += count * bytesPerByteRead;
  while (owed >= buffer.length) owed -= writeSync(output, buffer);
}
