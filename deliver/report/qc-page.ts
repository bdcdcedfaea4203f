// The QC page of a finished render.

import { SAMPLE_NAMES } from "../../adm/bw64/audio-format.js";
import { DOWNMIX_NAMES, dolbyRows } from "../../adm/master/dolby-rows.js";
import { formatClock } from "../../adm/model/time.js";
import { VERSION } from "../../findings/version.generated.js";
import { describeFrameRate } from "../../settings/timecode.js";
import { timecodeAt } from "../job/delivery.js";
import { TimeCharts } from "./charts.js";
import { counted, figure, level } from "./format.js";
import { htmlPage, pageScript } from "./html-page.js";
import { drawLoudness } from "./loudness-chart.js";
import { element, textElement } from "./markup.js";
import { type FinishedRender, type Mix, mixesOf } from "./mixes.js";
import { drawObjects, OBJECTS_SCRIPT } from "./objects-table.js";
import { drawPeaks } from "./peak-chart.js";
import { STYLE } from "./style.js";
import { bedsTable, cell, factList, findingsTable, linkCell, table } from "./tables.js";
import { drawVerdicts } from "./verdicts.js";

/** What the curves of all mixes share. */
const LOUDNESS_BYTES = 250_000;

function describeSettings({ options, delivery: { aims, plan } }: FinishedRender): string {
  const { downmix, stereoDownmix } = plan.settings;
  const { method = "ambisonic", rotate, room, objectGains = {} } = options;
  const settings = {
    "rendering method": method,
    downmix: downmix && downmix !== "master" ? DOWNMIX_NAMES[downmix] : undefined,
    "stereo downmix": stereoDownmix && DOWNMIX_NAMES[stereoDownmix],
    head: options.sofa,
    "LFE in the ears at": options.lfeGainDb === undefined ? undefined : `${level(options.lfeGainDb)} dB`,
    panner: options.panner,
    "HOA decoder": options.hoaDecoder,
    widening: options.widening,
    conversion: options.conversion,
    rotation: rotate && [rotate.yaw, rotate.pitch, rotate.roll].map((angle) => `${figure(angle)}°`).join(", "),
    room: room && `${room.size.join(" × ")} m`,
    importance: options.importance,
    "channel order": options.channelOrder,
    "object gains":
      Object.entries(objectGains)
        .map(([name, gain]) => `${name} ${level(gain)} dB`)
        .join(", ") || undefined,
    [aims.goal?.atMost ? "turned down to at most" : "normalised to"]: aims.goal && `${level(aims.goal.lufs)} LUFS`,
    "limited to": aims.ceiling === undefined ? undefined : `${level(aims.ceiling)} dBTP`,
  };
  return Object.entries(settings)
    .flatMap(([name, value]) => (value === undefined ? [] : `${name} ${value}`))
    .join(" · ");
}

function masterFacts(render: FinishedRender): string {
  const { master, delivery, result } = render;
  const { channelCount, sampleRate, sampleFormat } = master.format;
  const { plan, programme, frameRate } = delivery;
  return factList({
    Master: result.input,
    Format: `${master.container}, ${counted(channelCount, "track")}, ${sampleRate} Hz, ${SAMPLE_NAMES[sampleFormat]}`,
    Length: `${formatClock(master.frameCount / sampleRate)} (${counted(master.frameCount, "sample")})`,
    Programme: programme && `${programme.name ?? ""} (${programme.id})`,
    "Start timecode": timecodeAt(delivery, 0) + (frameRate ? ` at ${describeFrameRate(frameRate)}` : ""),
    Rendered: `${timecodeAt(delivery, plan.start)} to ${timecodeAt(delivery, plan.end)}, as ${SAMPLE_NAMES[plan.format]}, by periphon ${VERSION}`,
    Settings: describeSettings(render),
  });
}

function outputsTable(mixes: readonly Mix[], limitOf: (mix: Mix) => number | undefined): string {
  const heads = [
    ["Output"],
    ["File"],
    ["Gain", "dB"],
    ["Integrated", "LUFS"],
    ["Range", "LU"],
    ["Max. momentary", "LUFS"],
    ["Max. short-term", "LUFS"],
    ["Sample peak", "dBFS"],
    ["True peak", "dBTP"],
  ];
  const rows = mixes.map((mix) => {
    const { gainDb, loudness, clipped = 0 } = mix;
    const levels = [gainDb, loudness?.integrated, loudness?.range, loudness?.maxMomentary, loudness?.maxShortTerm];
    return [
      linkCell(mix.title, mix.id),
      cell(mix.place),
      ...levels.map((value) => cell(level(value))),
      cell(level(Math.max(...mix.channels.map(({ sample }) => sample ?? -Infinity))), clipped > 0 && "fault"),
      cell(level(loudness?.truePeak), (loudness?.truePeak ?? -Infinity) > (limitOf(mix) ?? 0) && "fault"),
    ];
  });
  return table("figures", heads, rows);
}

function describeLimiter({ delivery, master }: FinishedRender, { limiter }: Mix): string {
  if (!limiter) return "";
  const { times, seconds, maxReductionDb, maxReductionAt } = limiter;
  if (maxReductionAt === null) return textElement("p", "The limiter never acted.");
  const place = timecodeAt(delivery, delivery.plan.start + maxReductionAt * master.format.sampleRate);
  const often = `${counted(times, "time")}, for ${figure(seconds)} s in all`;
  return textElement("p", `The limiter acted ${often}. It took off most at ${place}: ${level(maxReductionDb)} dB.`);
}

export async function drawQcPage(render: FinishedRender, date = new Date()): Promise<string> {
  const { master, options, delivery, result } = render;
  const { plan, aims, items } = delivery;
  const charts = new TimeCharts({ start: plan.start, end: plan.end, sampleRate: master.format.sampleRate }, delivery);
  const mixes = mixesOf(render);
  const limitOf = ({ target }: Mix) => (target && aims.target?.maxTruePeak) ?? options.maxTruePeak ?? aims.ceiling;
  const levels = mixes.map((mix) =>
    element(
      "section",
      { id: mix.id },
      element("h3", {}, textElement("span", mix.title), textElement("small", mix.place)),
      describeLimiter(render, mix),
      drawLoudness(mix, charts, LOUDNESS_BYTES / mixes.length),
      drawPeaks(mix.channels, limitOf(mix)),
    ),
  );
  const beds = items.filter(({ type }) => type !== "Objects");
  const objects = items.filter((item) => item.type === "Objects");
  const dolby = master.dolby ? [factList(Object.fromEntries(dolbyRows(master.dolby)))] : [];
  const parts = [
    { id: "findings", title: "Findings", body: [findingsTable([...result.limitsMissed, ...result.warnings])] },
    { id: "outputs", title: "Outputs", body: [outputsTable(mixes, limitOf)] },
    { id: "master", title: "Master", body: [masterFacts(render)] },
    { id: "dolby", title: "Dolby metadata", body: dolby },
    { id: "levels", title: "Loudness and peaks", body: levels },
    { id: "beds", title: "Beds and HOA", body: beds.length > 0 ? [bedsTable(beds)] : [] },
    { id: "objects", title: "Objects", body: drawObjects(objects, charts) },
  ].filter(({ body }) => body.length > 0);
  const body = [
    drawVerdicts(render, mixes, date),
    element("nav", {}, ...parts.map(({ id, title }) => textElement("a", title, { href: `#${id}` }))),
    ...parts.flatMap(({ id, title, body }) => [textElement("h2", title, { id }), ...body]),
    charts.definitions(),
  ];
  const script = objects.length > 0 ? await pageScript(OBJECTS_SCRIPT) : undefined;
  return htmlPage(`QC report: ${result.input.split(/[\\/]/).at(-1)}`, STYLE, body, script);
}
