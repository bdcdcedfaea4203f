// The QC page of a finished render.

import { sum } from "d3-array";
import type { Master } from "../../adm/master/master.js";
import { formatClock } from "../../adm/model/time.js";
import type { ObjectsItem } from "../../adm/select/item.js";
import { at } from "../../findings/expect.js";
import { VERSION } from "../../findings/version.generated.js";
import type { Delivery } from "../job/delivery.js";
import type { DeliveryOptions } from "../job/options.js";
import type { OutputReport, RenderResult } from "../job/result-schema.js";
import type { Totals } from "../job/totals.js";
import { TimeCharts } from "./charts.js";
import { counted, figure, level } from "./format.js";
import { htmlPage } from "./html-page.js";
import { type ChannelPeaks, drawLoudness, drawPeaks } from "./level-charts.js";
import { element, textElement } from "./markup.js";
import { drawObject } from "./object-chart.js";
import { STYLE } from "./style.js";
import { bedsTable, cell, factList, findingsTable, linkCell, nameOf, table, tracksOf, verdict } from "./tables.js";

/** What the curves of all objects share, and those of all mixes. */
const OBJECT_BYTES = 1_400_000;
const LOUDNESS_BYTES = 250_000;

export interface FinishedRender {
  readonly master: Master;
  readonly options: DeliveryOptions;
  readonly delivery: Delivery;
  readonly totals: Totals;
  readonly result: RenderResult;
}

/** A mix or a stem, which is one file or, split, several. */
interface Mix {
  readonly id: string;
  readonly title: string;
  readonly files: readonly OutputReport[];
  readonly channels: readonly ChannelPeaks[];
}

function mixesOf({ delivery, totals, result }: FinishedRender): Mix[] {
  return totals.mixes.map(({ loudness, clipped }, index) => {
    const own = delivery.files.filter(({ mix }) => mix === index);
    const truePeaks = loudness?.truePeaks() ?? [];
    const channels = own.flatMap(({ sink, firstOutput }) => {
      const { channels: names, peaks } = at(result.outputs, sink);
      return names.map((name, channel) => ({
        name: name ?? "unused",
        sample: peaks[channel] ?? null,
        truePeak: truePeaks[firstOutput + channel] ?? null,
        clipped: at(clipped, firstOutput + channel) > 0,
      }));
    });
    const files = own.map(({ sink }) => at(result.outputs, sink));
    const { layout, stem } = at(files, 0);
    return { id: `mix-${index + 1}`, title: stem === null ? layout : `${layout}, ${stem}`, files, channels };
  });
}

function describeSettings(options: DeliveryOptions): string {
  const { method = "ambisonic", rotate, room, objectGains = {} } = options;
  const settings = {
    method,
    panner: options.panner,
    "HOA decoder": options.hoaDecoder,
    widening: options.widening,
    conversion: options.conversion,
    rotation: rotate && [rotate.yaw, rotate.pitch, rotate.roll].map((angle) => `${figure(angle)}°`).join(", "),
    room: room && `${room.size.join(" × ")} m`,
    importance: options.importance,
    "object gains":
      Object.entries(objectGains)
        .map(([name, gain]) => `${name} ${level(gain)} dB`)
        .join(", ") || undefined,
    "normalised to": options.normalise === undefined ? undefined : `${level(options.normalise)} LUFS`,
    "true-peak limit": options.maxTruePeak === undefined ? undefined : `${level(options.maxTruePeak)} dBTP`,
  };
  return Object.entries(settings)
    .flatMap(([name, value]) => (value === undefined ? [] : `${name} ${value}`))
    .join(" · ");
}

function masterFacts({ master, options, delivery, result }: FinishedRender): string {
  const { channelCount, sampleRate, sampleFormat } = master.format;
  const { plan, programme, timeReference } = delivery;
  const time = (frames: number) => formatClock(frames / sampleRate);
  return factList({
    Master: result.input,
    Format: `${master.container}, ${counted(channelCount, "track")}, ${sampleRate} Hz, ${sampleFormat}`,
    Length: `${time(master.frameCount)} (${counted(master.frameCount, "frame")})`,
    Programme: programme && `${programme.name ?? ""} (${programme.id})`,
    "Start timecode": time(timeReference),
    Rendered: `${time(plan.start)} to ${time(plan.end)}, as ${plan.format}, by periphon ${VERSION}`,
    Settings: describeSettings(options),
  });
}

const pathsOf = ({ files }: Mix): string =>
  files.length > 1 ? `${at(files, 0).path} and ${files.length - 1} more` : at(files, 0).path.replace(/^-$/, "a stream");

function outputsTable(mixes: readonly Mix[], limit: number): string {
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
    ["Clipped", "samples"],
  ];
  const rows = mixes.map((mix) => {
    const { gainDb, loudness } = at(mix.files, 0);
    const clipped = sum(mix.files, ({ clippedSamples }) => clippedSamples);
    const levels = [gainDb, loudness?.integrated, loudness?.range, loudness?.maxMomentary, loudness?.maxShortTerm];
    return [
      linkCell(mix.title, mix.id),
      cell(pathsOf(mix)),
      ...levels.map((value) => cell(level(value))),
      cell(level(Math.max(...mix.channels.map(({ sample }) => sample ?? -Infinity))), clipped > 0 && "fault"),
      cell(level(loudness?.truePeak), (loudness?.truePeak ?? -Infinity) > limit && "fault"),
      cell(clipped.toLocaleString("en"), clipped > 0 && "fault"),
    ];
  });
  return table("figures", heads, rows);
}

const section = (id: string, title: string, note: string, ...body: readonly string[]): string =>
  element("section", { id }, element("h3", {}, textElement("span", title), textElement("small", note)), ...body);

function objectSections(objects: readonly ObjectsItem[], charts: TimeCharts): string[] {
  if (objects.length === 0) return [];
  const links = objects.map((item, index) => textElement("a", nameOf(item), { href: `#object-${index + 1}` }));
  const sections = objects.map((item, index) => {
    const ids = [item.objects.at(-1)?.id, item.id, item.content?.name];
    const note = [...ids, `track ${tracksOf([item])}`, counted(item.blocks.length, "block")]
      .filter(Boolean)
      .join(" · ");
    return section(`object-${index + 1}`, nameOf(item), note, drawObject(item, charts, OBJECT_BYTES / objects.length));
  });
  return [
    textElement(
      "p",
      "A band spans every value that the metadata takes at that time. Shading marks a gap between blocks, however " +
        "short: there the object is silent. A lane that would show only default values is left out.",
    ),
    element("nav", { class: "index" }, links.join("")),
    ...sections,
  ];
}

export function drawQcPage(render: FinishedRender): string {
  const { master, options, delivery, totals, result } = render;
  const { start, end } = delivery.plan;
  const charts = new TimeCharts({ start, end, sampleRate: master.format.sampleRate });
  const findings = [...result.limitsMissed, ...result.warnings];
  const limit = options.maxTruePeak ?? 0;
  const mixes = mixesOf(render);
  const levels = mixes.map((mix, index) => {
    const history = at(totals.mixes, index).loudness?.history() ?? [];
    const integrated = at(mix.files, 0).loudness?.integrated ?? null;
    const loudness = drawLoudness(history, integrated, charts, LOUDNESS_BYTES / mixes.length);
    return section(mix.id, mix.title, pathsOf(mix), loudness, drawPeaks(mix.channels, limit));
  });
  const beds = delivery.items.filter(({ type }) => type !== "Objects");
  const objects = delivery.items.filter((item) => item.type === "Objects");
  const parts = [
    { id: "outputs", title: "Outputs", body: [outputsTable(mixes, limit)] },
    { id: "findings", title: "Findings", body: [findingsTable(findings)] },
    { id: "levels", title: "Loudness and peaks", body: levels },
    { id: "beds", title: "Beds and HOA", body: beds.length > 0 ? [bedsTable(beds)] : [] },
    { id: "objects", title: "Objects", body: objectSections(objects, charts) },
  ].filter(({ body }) => body.length > 0);
  return htmlPage(`QC report: ${result.input.split(/[\\/]/).at(-1)}`, STYLE, [
    charts.definitions(),
    element("nav", {}, ...parts.map(({ id, title }) => textElement("a", title, { href: `#${id}` }))),
    verdict(findings),
    masterFacts(render),
    ...parts.flatMap(({ id, title, body }) => [textElement("h2", title, { id }), ...body]),
  ]);
}
