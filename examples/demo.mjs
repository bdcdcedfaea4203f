// Writes an example master into demo/, and renders it to two layouts in one pass, with a QC page.
import { renderFile } from "periphon/node";
import { writeExampleMaster } from "./example-master.mjs";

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
