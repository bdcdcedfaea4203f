// Settles the downmix between the options and the master's own settings, and says what is not applied.
import type { DolbySettings } from "../../adm/bw64/dbmd.js";
import { DOWNMIX_NAMES, manualTrims } from "../../adm/master/dolby-rows.js";
import type { Item } from "../../adm/select/item.js";
import type { FindingLog } from "../../findings/log.js";
import type { Layout } from "../../layouts/layout.js";
import { getLayout } from "../../layouts/named-layouts.js";
import { type DownmixSettings, downmixFor, governedName } from "./downmix.js";
import type { SceneSettings } from "./settings.js";

/** A master that states a 5.1 mode and no stereo mode means Lo/Ro. One that states neither is rendered directly. */
function statedModes(dolby: DolbySettings | undefined) {
  return {
    downmix: dolby?.downmix ?? "direct",
    stereoDownmix: dolby?.stereoDownmix ?? (dolby?.downmix ? "loro" : "direct"),
  };
}

const isStereo = (layout: Layout) => governedName(layout) === "2.0";

function isDirect(layout: Layout, modes: DownmixSettings): boolean {
  const { matrix, roomBalance } = downmixFor(isStereo(layout) ? getLayout("stereo") : layout, modes);
  return !matrix && !roomBalance;
}

function warnOfWish(dolby: DolbySettings | undefined, layouts: readonly Layout[], log: FindingLog): void {
  const stated = statedModes(dolby);
  const wishes = layouts
    .filter((layout) => !isDirect(layout, stated))
    .map(
      (layout) =>
        `${DOWNMIX_NAMES[isStereo(layout) ? stated.stereoDownmix : stated.downmix]} for ${governedName(layout)}`,
    );
  if (wishes.length === 0) return;
  log.warn({
    code: "downmix-not-applied",
    message: `the master asks for ${[...new Set(wishes)].join(" and ")}, which is not applied`,
    remedy: "Add --downmix master to apply it.",
  });
}

/** Only a manual row of zeros does nothing. Stereo that is made from 5.1 takes the row of 5.1. */
function warnOfTrims(dolby: DolbySettings, layouts: readonly Layout[], modes: DownmixSettings, log: FindingLog): void {
  if (dolby.tracks.length > 0 && dolby.tracks.every(({ trimsBypassed }) => trimsBypassed)) return;
  const rows = layouts.map((layout) => (isStereo(layout) && !isDirect(layout, modes) ? "5.1" : governedName(layout)));
  const leftOut = dolby.trims.flatMap((trim) => {
    const values = trim.automatic ? "automatic" : manualTrims(trim).join(", ");
    return values && rows.includes(trim.layout) ? `${trim.layout} (${values})` : [];
  });
  if (leftOut.length === 0) return;
  log.warn({
    code: "trims-not-applied",
    message: `the master's trims for ${leftOut.join(" and ")} are left out, since their law is not published`,
    remedy: "Expect levels to differ from those of Dolby's renderer.",
  });
}

function warnOfPolar(items: readonly Item[], { conversion }: SceneSettings, log: FindingLog): void {
  for (const item of conversion === "to_cartesian" ? [] : items) {
    if (item.type !== "Objects") continue;
    if (conversion !== "to_polar" && item.blocks.shapes.every(({ system }) => system === "cartesian")) continue;
    log.warn({
      code: "room-balance-polar",
      element: item.objects.at(-1)?.id ?? item.id,
      message: "room balance moves only Cartesian positions, so this polar object is rendered directly",
      remedy: "Add --apply-conversion to_cartesian to move it too.",
    });
  }
}

/** The modes to render with: never `master`. */
export function chooseDownmix(
  { dolby }: { readonly dolby?: DolbySettings | undefined },
  items: readonly Item[],
  layouts: readonly Layout[],
  settings: SceneSettings,
  log: FindingLog,
): DownmixSettings {
  const { downmix, stereoDownmix } = settings;
  const governed = layouts.filter(governedName);
  if (!downmix && !stereoDownmix) {
    warnOfWish(dolby, governed, log);
    return {};
  }
  const stated = downmix === "master" ? statedModes(dolby) : undefined;
  const modes = { downmix: stated?.downmix ?? downmix, stereoDownmix: stereoDownmix ?? stated?.stereoDownmix };
  const acting = downmix ? governed : governed.filter(isStereo);
  if (acting.length === 0) {
    const message = `the downmix has no effect, since it governs only ${downmix ? "5.1, 5.1.2, 5.1.4 and " : ""}stereo`;
    log.warn({ code: "downmix-unused", message, remedy: "Leave it out." });
  } else if (stated && !dolby?.downmix && !dolby?.stereoDownmix) {
    const message = "the master states no downmix, so direct is taken";
    log.warn({ code: "downmix-unstated", message, remedy: "Name a mode to get another." });
  }
  if (dolby) warnOfTrims(dolby, acting, modes, log);
  if (dolby?.phaseShift && acting.some((layout) => isStereo(layout) && !isDirect(layout, modes))) {
    log.warn({
      code: "phase-shift-not-applied",
      message: "the master's 90° shift of the surrounds is left out, since its filter is not published",
      remedy: "Expect sound between the front and the surrounds to add up differently than in Dolby's renderer.",
    });
  }
  if (acting.some((layout) => downmixFor(layout, modes).roomBalance)) warnOfPolar(items, settings, log);
  return modes;
}
