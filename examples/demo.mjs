// Writes an example master into demo/, and renders it to two layouts in one pass, with a QC page.
// Then writes a second master, and renders it for headphones.
import { renderFile } from "periphon/node";
import { writeExampleMaster } from "./example-master.mjs";
import { createTour } from "./headphone-tour.mjs";

const master = "demo/master.wav";
const names = await writeExampleMaster(master);
console.log(`Wrote ${master}: ${names.join(", ")}`);

const { outputs, warnings } = await renderFile(master, "demo/{layout}.wav", {
  layout: ["4+7+0", "stereo"],
  report: "demo/report.html",
});
for (const { path, channels, frames, sampleRate, loudness } of outputs) {
  const levels = `${loudness.integrated.toFixed(1)} LUFS, ${loudness.truePeak.toFixed(1)} dBTP`;
  console.log(`Wrote ${path}: ${channels.length} channels, ${frames / sampleRate} s, ${levels}`);
}
console.log("Wrote demo/report.html: the objects, loudness and peaks, for a browser");
for (const { code, message } of warnings) console.warn(`${code}: ${message}`);

const { scene, seconds } = createTour();
const legs = await writeExampleMaster("demo/tour.wav", scene, seconds);
// The ear judges distance by the direct sound against the room's.
await renderFile("demo/tour.wav", "demo/headphones.wav", {
  layout: "binaural",
  room: { size: [18, 16, 7], reverbTime: 0.6 },
  normalise: -23,
});
console.log(`Wrote demo/headphones.wav from demo/tour.wav: a shaker goes ${legs.join("; ")}`);
