import type { Command } from "@commander-js/extra-typings";
import { familiarChannelName } from "../layouts/familiar-names.js";
import type { AngleRange, Layout } from "../layouts/layout.js";
import { getLayout, listLayouts } from "../layouts/named-layouts.js";
import { formatTable, printJson, printResult } from "./print.js";

const aliasesOf = (layout: Layout) => listLayouts().find(({ name }) => name === layout.name)?.aliases ?? [];

function describeLayout(layout: Layout) {
  const channels = layout.channels.map(({ name, lfe, nominal, azimuthRange, elevationRange }) => ({
    name,
    lfe,
    ...nominal,
    azimuthRange,
    elevationRange,
  }));
  return { name: layout.name, aliases: aliasesOf(layout), bs2051: layout.kind === "bs2051", channels };
}

function overview(layouts: readonly Layout[]): string {
  const rows = layouts.map((layout) => [
    layout.name,
    aliasesOf(layout).join(", "),
    layout.channels.map(({ name }) => name).join(" "),
  ]);
  return formatTable([
    ["Layout", "Also called", "Channels"],
    ...rows,
    ["ambix:1 to 7", "", "Ambisonics of that order, ACN and SN3D"],
    ["binaural", "", "LeftEar RightEar, for headphones"],
  ]);
}

function channelTable(layout: Layout): string {
  if (layout.kind === "ambisonic") return `${layout.name}: ${layout.channels.length} channels, ACN and SN3D`;
  if (layout.kind === "binaural") return `${layout.name}: LeftEar and RightEar, for headphones`;
  const range = ([from, to]: AngleRange) =>
    layout.kind !== "bs2051" ? "any" : from === to ? "fixed" : `${from} to ${to}`;
  const rows = layout.channels.map(({ name, nominal, azimuthRange, elevationRange }, index) => [
    String(index + 1),
    name,
    familiarChannelName(name) ?? "",
    String(nominal.azimuth),
    String(nominal.elevation),
    range(azimuthRange),
    range(elevationRange),
  ]);
  const table = formatTable([
    ["Channel", "Label", "Name", "Azimuth", "Elevation", "Azimuth range", "Elevation range"],
    ...rows,
  ]);
  return `${[layout.name, ...aliasesOf(layout)].join(", ")}\n${table}`;
}

export function define(command: Command): void {
  command
    .argument("[name]", "a layout's name, letter or alias")
    .option("--json", "print JSON")
    .action((name, { json }) => {
      const layouts = name === undefined ? listLayouts().map((entry) => getLayout(entry.name)) : [getLayout(name)];
      if (json) printJson({ version: 1, layouts: layouts.map(describeLayout) });
      else printResult(name === undefined ? overview(layouts) : layouts.map(channelTable).join("\n"));
    });
}
