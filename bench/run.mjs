// The speed benchmarks. Usage: node bench/run.mjs [all | section…]; with no argument, the section "render".
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { writeMetadataMaster } from "./metadata-master.mjs";
import { against, CLI, pairedRuns, printTable, timePeriphon, timeProcess } from "./timing.mjs";
import { WORKLOADS, writeWorkload } from "./workloads.mjs";

const ROUNDS = Number(process.env.ROUNDS ?? 5);
const METHODS = ["ambisonic", "bs2127"];
const folder = mkdtempSync(join(tmpdir(), "periphon-bench-"));
const outputs = join(folder, "out");
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
process.on("SIGINT", () => process.exit(130));

async function master(name, seconds = WORKLOADS[name].seconds) {
  const path = join(folder, `${name}-${seconds}.wav`);
  if (!existsSync(path)) {
    await writeWorkload(name, path, seconds);
    // Pending writeback would slow the first runs.
    spawnSync("sync");
  }
  return path;
}

/** Each run writes a new file, and does not pay for removing the last one. */
function freshOutput(name) {
  rmSync(outputs, { recursive: true, force: true });
  mkdirSync(outputs);
  return join(outputs, name);
}

const render =
  (input, ...flags) =>
  () =>
    timePeriphon("render", "--quiet", ...flags, input, freshOutput("{layout}.wav"));
const renderTo22 = (input, ...flags) => render(input, "-s", "9+10+3", ...flags);
const time = ({ seconds }) => `${seconds.toFixed(2)} s`;

/** ffmpeg mixing 48 channels to 24, with no coefficient zero. */
function ffmpegPan(input) {
  const row = (output) =>
    Array.from({ length: 48 }, (_, track) => `${(0.01 + ((7 * track + output) % 13) / 400).toFixed(4)}*c${track}`);
  const filter = `pan=24c|${Array.from({ length: 24 }, (_, output) => `c${output}=${row(output).join("+")}`).join("|")}`;
  return () =>
    timeProcess("ffmpeg", ["-v", "error", "-i", input, "-af", filter, "-c:a", "pcm_s24le", freshOutput("ffmpeg.wav")]);
}

const SECTIONS = {
  async render() {
    const cases = [];
    for (const name of Object.keys(WORKLOADS)) {
      for (const method of METHODS)
        cases.push({ name, method, task: renderTo22(await master(name), "--method", method) });
    }
    const [baseline, ...results] = pairedRuns(
      ROUNDS,
      ffmpegPan(await master("broadcast")),
      cases.map(({ task }) => task),
    );
    const rows = results.map((result, index) => {
      const { name, method } = cases[index];
      const speed = `${Math.round(WORKLOADS[name].seconds / result.seconds)}×`;
      return [
        name,
        method,
        time(result),
        speed,
        against(result.ratio, name === "broadcast" ? 0.2 : 0.25),
        against(result.megabytes, 300, 0),
      ];
    });
    printTable(
      `To 9+10+3; the ffmpeg baseline takes ${time(baseline)}`,
      ["Workload", "Method", "Time", "Real time", "Of baseline", "MB"],
      rows,
    );
  },

  async "start-up"() {
    const node =
      (...args) =>
      () =>
        timeProcess(process.execPath, args);
    const input = await master("broadcast", 1);
    const stereo = (method) => () =>
      node(CLI, "render", "--quiet", "-s", "0+2+0", "--method", method, input, freshOutput("out.wav"))();
    const [bare, help, ...renders] = pairedRuns(4 * ROUNDS, node("-e", "0"), [
      node(CLI, "--help"),
      ...METHODS.map(stereo),
    ]);
    const row = (name, { seconds, ratio }, limit) => [name, `${Math.round(1000 * seconds)} ms`, against(ratio, limit)];
    printTable(
      `Start-up; node -e 0 takes ${Math.round(1000 * bare.seconds)} ms`,
      ["Run", "Time", "Of node -e 0"],
      [
        row("--help", help, 2),
        ...renders.map((result, index) => row(`One second of broadcast to stereo, ${METHODS[index]}`, result, 4)),
      ],
    );
  },

  async length() {
    const [short, long] = pairedRuns(Math.min(ROUNDS, 3), renderTo22(await master("broadcast", 65)), [
      renderTo22(await master("broadcast", 650)),
    ]);
    rmSync(await master("broadcast", 650));
    printTable(
      "Ten times the length; the longer master is over 4 GiB",
      ["Broadcast", "Time", "Of the shorter", "MB"],
      [
        ["65 s", time(short), "", short.megabytes.toFixed(0)],
        ["650 s", time(long), against(long.ratio, 11), long.megabytes.toFixed(0)],
      ],
    );
  },

  async metadata() {
    const rows = [];
    async function prepare(shape, leastMegabytes = 0) {
      const path = join(folder, `metadata-${shape.objects}-${shape.blocks}.wav`);
      const megabytes = (await writeMetadataMaster(path, shape)) / 1e6;
      if (megabytes < leastMegabytes) throw new Error(`The master has ${megabytes} MB of XML, not ${leastMegabytes}`);
      const blocks = `${(shape.objects * shape.blocks).toLocaleString("en")}${shape.quirky ? ", each repaired" : ""}`;
      const cells = [shape.objects.toLocaleString("en"), blocks, `${megabytes.toFixed(0)} MB`];
      const addRow = (result, growth = "") => rows.push([...cells, time(result), growth, result.megabytes.toFixed(0)]);
      return { task: render(path, "-s", "4+7+0"), addRow };
    }
    for (const [shape, tenTimes] of [
      [{ objects: 16, blocks: 2000 }, { blocks: 20_000 }],
      [{ objects: 16, blocks: 2000, quirky: true }, { blocks: 20_000 }],
      [{ objects: 1000, blocks: 10 }, { objects: 10_000 }],
    ]) {
      const [small, large] = [await prepare(shape), await prepare({ ...shape, ...tenTimes })];
      const [before, after] = pairedRuns(Math.min(ROUNDS, 3), small.task, [large.task]);
      small.addRow(before);
      large.addRow(after, against(after.ratio, 12, 1));
    }
    const film = await prepare({ objects: 100, blocks: 17_000 }, 600);
    film.addRow(film.task());
    printTable("Large metadata, to 4+7+0", ["Objects", "Blocks", "XML", "Time", "Of the row above", "MB"], rows);
  },

  async deliverables() {
    const input = await master("broadcast");
    const [, metered] = pairedRuns(ROUNDS, renderTo22(input), [renderTo22(input, "--loudness")]);
    const layouts = ["0+2+0", "0+5+0", "4+7+0"];
    const separately = () => ({
      seconds: layouts.reduce((sum, layout) => sum + render(input, "-s", layout)().seconds, 0),
    });
    const [, together] = pairedRuns(ROUNDS, separately, [
      render(input, ...layouts.flatMap((layout) => ["-s", layout])),
    ]);
    printTable(
      "Deliverables from broadcast",
      ["Run", "Time", "Compared with", "Ratio"],
      [
        ["9+10+3 with --loudness", time(metered), "without", against(metered.ratio, 1.4)],
        [`${layouts.join(", ")} in one pass`, time(together), "three runs", against(together.ratio, 0.75)],
      ],
    );
  },

  async panners() {
    const input = await master("broadcast");
    const names =
      "vbap vbap-imaginary vbip vbp l1 dbap allrad allrad2 sampling mode-matching vbap-derived epad mpd pmpd gerzon".split(
        " ",
      );
    const [, ...results] = pairedRuns(
      Math.min(ROUNDS, 3),
      renderTo22(input),
      names.map((name) => renderTo22(input, "--panner", name)),
    );
    const rows = results.map((result, index) => [names[index], time(result), against(result.ratio, 2)]);
    printTable("Panners, on broadcast to 9+10+3", ["Panner", "Time", "Of the default"], rows);
  },

  async effects() {
    const input = await master("broadcast");
    const effects = [
      "--rotate 30,10,0",
      "--widening dispersive",
      "--widening dispersive-causal",
      "--room 8x6x3 --reverb-time 0.8",
    ];
    const [, ...results] = pairedRuns(
      Math.min(ROUNDS, 3),
      renderTo22(input),
      effects.map((flags) => renderTo22(input, ...flags.split(" "))),
    );
    const { seconds } = WORKLOADS.broadcast;
    const rows = results.map((result, index) => [
      effects[index],
      against(result.seconds, seconds / 10),
      `${Math.round(seconds / result.seconds)}×`,
    ]);
    printTable("Effects, on broadcast to 9+10+3", ["Flags", "Seconds", "Real time"], rows);
  },
};

const asked = process.argv.slice(2);
const sections = asked.includes("all") ? Object.keys(SECTIONS) : asked.length > 0 ? asked : ["render"];
if (sections.every((name) => Object.hasOwn(SECTIONS, name))) {
  console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`);
  for (const name of sections) await SECTIONS[name]();
} else {
  console.error(`Usage: npm run bench -- [all | ${Object.keys(SECTIONS).join(" | ")}]`);
  process.exitCode = 2;
}
