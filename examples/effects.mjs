// Renders the example master plain and with each effect, and measures what each one changes.
import { readFile } from "node:fs/promises";
import { bytesSource, getLayout, readMaster } from "periphon";
import { renderFile } from "periphon/node";
import { writeExampleMaster } from "./example-master.mjs";
import { RATE, SECONDS } from "./sounds.mjs";

const layout = getLayout("4+7+0");
const EFFECTS = {
  plain: {},
  rotated: { rotate: { yaw: 90, pitch: 0, roll: 0 } },
  dispersive: { widening: "dispersive" },
  room: { room: { size: [8, 6, 3], reverbTime: 0.8 } },
};

/** A stretch of a 32-bit float file, as an array for each channel. */
async function readChannels(path, start, end) {
  const bytes = await readFile(path);
  const { dataOffset, format } = await readMaster(bytesSource(bytes));
  const offsetOf = (frame, channel) => dataOffset + 4 * (frame * format.channelCount + channel);
  return Array.from({ length: format.channelCount }, (_, channel) =>
    Float32Array.from({ length: Math.round((end - start) * RATE) }, (_, frame) =>
      bytes.readFloatLE(offsetOf(Math.round(start * RATE) + frame, channel)),
    ),
  );
}

const meanProduct = (a, b) => a.reduce((sum, sample, frame) => sum + sample * b[frame], 0) / a.length;
const power = (channel) => meanProduct(channel, channel);
const correlation = (a, b) => meanProduct(a, b) / Math.sqrt(power(a) * power(b));

/** Of the energy vector, in degrees. */
function azimuthOf(channels) {
  const along = (project) =>
    layout.channels.reduce(
      (sum, { real }, index) => sum + power(channels[index]) * project((real.azimuth * Math.PI) / 180),
      0,
    );
  return (Math.atan2(along(Math.sin), along(Math.cos)) * 180) / Math.PI;
}

function levelOf(channels) {
  const total = channels.reduce((sum, channel) => sum + power(channel), 0);
  return total > 1e-12 ? `${(10 * Math.log10(total)).toFixed(0)} dBFS` : "silent";
}

const printRow = (file, ...figures) => console.log(file.padEnd(20) + figures.map((text) => text.padStart(13)).join(""));

await writeExampleMaster("demo/master.wav");
printRow("File", "Direction", "Correlation", "Tail");
for (const [name, effect] of Object.entries(EFFECTS)) {
  const path = `demo/${name}.wav`;
  await renderFile("demo/master.wav", path, { layout, format: "f32", tail: 1, ...effect });
  const opening = await readChannels(path, 0.5, 2);
  const [left, right] = opening;
  const tail = await readChannels(path, SECONDS + 0.2, SECONDS + 0.4);
  printRow(path, `${Math.round(azimuthOf(opening))}°`, correlation(left, right).toFixed(2), levelOf(tail));
}
console.log(`
Direction    of the wide strings, which open the piece alone. A yaw of 90° turns them to the left.
Correlation  between front left and right, in that opening. Dispersive widening lowers it.
Tail         the level 0.2 to 0.4 s after the end of the master. The room rings on.`);
