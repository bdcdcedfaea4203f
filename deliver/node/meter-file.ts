// The loudness of a file: of its tracks if they are loudspeaker feeds, and otherwise of a render that is not written.

import { BURSTS_WITHIN, findDataTracks, reportDataTracks } from "../../adm/bw64/data-tracks.js";
import { readWaveFile, type WaveFile } from "../../adm/bw64/wave-file.js";
import { describeLayout } from "../../adm/master/describe-layout.js";
import { assumeLayout, type ChannelsFrom, decideChannels } from "../../adm/master/input-layout.js";
import type { Master } from "../../adm/master/master.js";
import { type FileSource, withSource } from "../../adm/node/file-source.js";
import { watchInputs } from "../../adm/node/input-watch.js";
import { readOpenMaster } from "../../adm/node/read-master-file.js";
import { reportUnusedTracks } from "../../adm/select/left-out.js";
import { selectItemsWithLog } from "../../adm/select/select-items.js";
import { at } from "../../findings/expect.js";
import { type Finding, PeriphonError, UsageError } from "../../findings/finding.js";
import { FindingLog } from "../../findings/log.js";
import { layoutNameFor } from "../../layouts/spellings.js";
import type { MethodName } from "../../render/scene/settings.js";
import { dottedName, onOff } from "../../settings/kinds.js";
import { checkOptions, type Options, option } from "../../settings/option.js";
import { planDelivery } from "../job/delivery.js";
import { checkLevelOptions, levelAims, TARGET_OPTIONS } from "../job/level-options.js";
import { dialogueItems } from "../job/level-plan.js";
import { meterTracks, type SearchedFile } from "../job/meter-tracks.js";
import { measuringPlan } from "../job/normalise.js";
import { checkDeliveryOptions } from "../job/options.js";
import type { MixPlan } from "../job/plan.js";
import { ONLY_PASS } from "../job/progress.js";
import { overTruePeak, warnOfNonFinite } from "../job/result.js";
import { type ChannelRole, layoutNameOf, rolesOfBed, UNKNOWN } from "../loudness/channel-roles.js";
import type { Loudness, LoudnessTotals } from "../loudness/loudness-totals.js";
import { judgeTarget, type TargetReport } from "../loudness/targets.js";
import { missedClauses } from "../loudness/verdict-text.js";
import { chooseHead } from "./head-file.js";
import { RENDER_FILE_OPTIONS } from "./options.js";
import { workerCount } from "./render-file.js";
import { ThreadPool } from "./thread-pool.js";

const {
  inputLayout,
  inputOrder,
  adm,
  transport,
  programme,
  method,
  downmix,
  stereoDownmix,
  sofa,
  lfeGainDb,
  signal,
  onProgress,
} = RENDER_FILE_OPTIONS;

export const LOUDNESS_OPTIONS = {
  layout: option(dottedName, {
    group: "Target",
    flag: "-s, --system <layout>",
    help: "the file's layout, or for a master the layout to render it to",
  }),
  dualMono: option(onOff, {
    group: "Level",
    flag: "--dual-mono",
    help: "meter mono as played on two loudspeakers, which is 3 LU louder",
  }),
  ...{ inputLayout, inputOrder, adm, transport },
  ...{ programme, method, downmix, stereoDownmix, sofa, lfeGainDb },
  ...{ ...TARGET_OPTIONS, signal, onProgress },
};

export interface LoudnessOptions extends Options<typeof LOUDNESS_OPTIONS> {}

export interface LoudnessResult {
  readonly version: 1;
  readonly input: string;
  /** `null` if the channels are not those of a named layout. */
  readonly layout: string | null;
  readonly layoutFrom: ChannelsFrom | "adm" | "count";
  /** `null` unless the file had to be rendered. */
  readonly method: MethodName | null;
  readonly sampleRate: number;
  readonly frames: number;
  readonly loudness: Loudness;
  readonly channels: readonly (string | null)[];
  /** dBTP for each channel; `null` in silence. */
  readonly truePeaks: readonly (number | null)[];
  /** Only if the one channel was counted twice. */
  readonly dualMono?: true;
  /** Only with a target. */
  readonly target?: TargetReport;
  readonly warnings: readonly Finding[];
  readonly limitsMissed: readonly Finding[];
}

type Metered = Pick<LoudnessResult, "layout" | "layoutFrom" | "method" | "channels"> & {
  readonly file: WaveFile;
  readonly totals: LoudnessTotals;
  /** Of the contents that are marked as dialogue, if a target needs it. */
  readonly dialogue?: LoudnessTotals | undefined;
};

/** The same signal on left and right. */
const DUAL_MONO_WEIGHTS = [2];
/** By their number of tracks. A bed of as many, such as one split file, is taken as that layout and not folded to it. */
const RENAMING_LAYOUTS: Readonly<Record<number, string>> = { 1: "mono", 3: "3.0", 4: "quad", 5: "5.0" };

class FileMeter {
  constructor(
    private readonly source: FileSource,
    private readonly options: LoudnessOptions,
    private readonly log: FindingLog,
  ) {}

  async meter(): Promise<Metered> {
    const { layout, inputLayout } = this.options;
    const master = await this.#masterIfAny();
    if (!master) return this.#meterPlainFile(await this.#plainFile());
    const items = selectItemsWithLog(master, this.options);
    const bed = rolesOfBed(items, master.format.channelCount);
    const wantsDialogue = levelAims(this.options, 0).target?.estimatesDialogue;
    const spoken = wantsDialogue ? rolesOfBed(dialogueItems(items, master), master.format.channelCount) : undefined;
    if (bed && layout === undefined) return this.#meterTracks(master, bed, inputLayout ? "option" : "adm", spoken);
    if (layout === undefined) {
      throw new UsageError({
        code: "loudness-needs-layout",
        element: this.source.path,
        message: "the master's tracks are not loudspeaker feeds, so it has no loudness until it is rendered",
        remedy: "Name the layout to render it to, such as -s 5.1.",
      });
    }
    const name = layoutNameFor(layout) ?? layout.trim().toLowerCase();
    const isInputOnly = name === "ambix" || name === "fuma";
    const isDownmixed = !isInputOnly && (this.options.downmix ?? this.options.stereoDownmix) !== undefined;
    if (!bed || isDownmixed) return this.#meterRender(master, layout);
    // The metadata knows the order of the tracks, which a layout's name does not tell.
    if (layoutNameOf(bed) === name) return this.#meterTracks(master, bed, "option", spoken);
    const renames = isInputOnly || RENAMING_LAYOUTS[bed.length] === name;
    return renames ? this.#meterPlainFile(master) : this.#meterRender(master, layout);
  }

  #isDual(channels: readonly unknown[]): boolean {
    return this.options.dualMono === true && channels.length === 1;
  }

  async #masterIfAny(): Promise<Master | undefined> {
    const log = new FindingLog();
    try {
      const master = await readOpenMaster(this.source, this.options, log);
      // With no ADM and no input layout, -s names the file's own layout, which then comes before the header.
      if (master.channelsFrom && this.options.inputLayout === undefined) return undefined;
      for (const finding of log.findings)
        this.log[finding.severity === "repair" ? "repair" : "warn"](finding, finding.count);
      return master;
    } catch (error) {
      const hasNone = error instanceof PeriphonError && ["adm-missing", "xml-not-adm"].includes(error.code);
      if (hasNone && this.options.adm === undefined) return undefined;
      throw error;
    }
  }

  async #plainFile(): Promise<SearchedFile> {
    const file = await readWaveFile(this.source, this.log);
    const dataTracks = await findDataTracks(this.source, file, BURSTS_WITHIN);
    reportDataTracks(dataTracks, this.log);
    return { ...file, dataTracks };
  }

  async #meterPlainFile(file: SearchedFile): Promise<Metered> {
    const { layout: inputLayout, inputOrder } = this.options;
    const { channelCount } = file.format;
    const decided = await decideChannels(this.source, file, { inputLayout, inputOrder }, this.log);
    const assumed = decided ? undefined : assumeLayout(channelCount, undefined, this.log);
    const described = decided ?? (assumed && describeLayout(assumed, [...assumed.channels.keys()]));
    if (!described) {
      const message = `the file does not say what its ${channelCount} channels are, so each has the weight 1`;
      this.log.warn({ code: "layout-assumed", message, remedy: "Name the layout with -s." });
      return this.#meterTracks(file, new Array(channelCount).fill(UNKNOWN), "count");
    }
    const roles = rolesOfBed(selectItemsWithLog({ ...file, ...described }), channelCount);
    if (!roles) throw new Error("The description of a file's channels is not a plain bed");
    const known = [...described.chna, ...(file.dataTracks ?? [])].map(({ track }) => track - 1);
    reportUnusedTracks(channelCount, new Set(known), "the meter", this.log);
    return this.#meterTracks(file, roles, decided?.channelsFrom ?? "count");
  }

  /** `spoken` gives a role only to the tracks that are marked as dialogue. */
  async #meterTracks(
    file: SearchedFile,
    roles: ChannelRole[],
    layoutFrom: Metered["layoutFrom"],
    spoken?: ChannelRole[],
  ): Promise<Metered> {
    if (this.options.sofa !== undefined || this.options.lfeGainDb !== undefined) {
      const message = "the file is metered as it is, so a SOFA file or an LFE gain has no effect";
      this.log.warn({ code: "headphone-option-unused", message, remedy: "Leave it out." });
    }
    if (this.options.downmix ?? this.options.stereoDownmix) {
      const message = "the file is metered as it is, so the downmix has no effect";
      const remedy = "Name the layout to render it to with -s, and give --input-layout if it has no ADM.";
      this.log.warn({ code: "downmix-unused", message, remedy });
    }
    const weightings = (spoken ? [roles, spoken] : [roles]).map((heard) =>
      this.#isDual(heard) ? DUAL_MONO_WEIGHTS : heard.map(({ weight }) => weight),
    );
    const { signal, onProgress } = this.options;
    const onShare = (share: number) => onProgress?.(share, ONLY_PASS);
    const { measured, nonFiniteSamples } = await meterTracks(this.source, file, weightings, signal, onShare);
    warnOfNonFinite(nonFiniteSamples, this.log);
    const channels = roles.map(({ label }) => label);
    const [totals, dialogue] = [at(measured, 0), measured[1]];
    return { file, totals, dialogue, channels, layout: layoutNameOf(roles), layoutFrom, method: null };
  }

  async #meterRender(master: Master, name: string): Promise<Metered> {
    const { source, log } = this;
    const { method = "ambisonic", signal, onProgress } = this.options;
    const options = { ...this.options, layout: name, loudness: true };
    const layouts = checkDeliveryOptions(options);
    const head = await chooseHead(options, layouts, log);
    const usual = measuringPlan(planDelivery(master, undefined, layouts, { ...options, head }, log));
    const { layout } = at(usual.mixes, 0);
    const weighted = (mix: MixPlan) => (this.#isDual(layout.channels) ? { ...mix, weights: DUAL_MONO_WEIGHTS } : mix);
    const plan = { ...usual, mixes: usual.mixes.map(weighted) };
    const pool = new ThreadPool(workerCount(source.size, undefined));
    try {
      const onFrames = (frames: number) => onProgress?.(frames / master.frameCount, ONLY_PASS);
      const rendered = await pool.run({ plan, source, sinks: [], files: [], signal, onProgress: onFrames });
      warnOfNonFinite(rendered.nonFiniteSamples, log);
      const measured = rendered.mixes.flatMap(({ loudness }) => loudness ?? []);
      const [totals, dialogue] = [at(measured, 0), measured[1]];
      const channels = layout.channels.map((channel) => channel.name);
      return { file: master, totals, dialogue, channels, layout: layout.name, layoutFrom: "option", method };
    } finally {
      await pool.stop();
    }
  }
}

/** Meters the WAVE file at `path`, as ITU-R BS.1770 says. */
export async function measureLoudness(path: string, given: LoudnessOptions = {}): Promise<LoudnessResult> {
  const log = new FindingLog();
  const options = checkOptions(LOUDNESS_OPTIONS, given, log);
  checkLevelOptions(options);
  return withSource(path, async (source) => {
    const requireUnchanged = watchInputs(source);
    const meter = new FileMeter(source, options, log);
    const { file, totals, dialogue, channels, layout, layoutFrom, method } = await meter.meter();
    requireUnchanged();
    if (options.dualMono && channels.length > 1) {
      const message = `dual mono has no effect, since there are ${channels.length} channels and not one`;
      log.warn({ code: "dual-mono-unused", message });
    }
    const loudness = totals.result();
    const aims = levelAims(options, file.frameCount / file.format.sampleRate);
    const target = aims.target && judgeTarget(aims.target, loudness, dialogue?.result());
    return {
      version: 1,
      input: path,
      layout,
      layoutFrom,
      method,
      sampleRate: file.format.sampleRate,
      frames: file.frameCount,
      loudness,
      channels,
      truePeaks: totals.truePeaks(),
      ...(options.dualMono && channels.length === 1 && { dualMono: true }),
      ...(target && { target }),
      warnings: log.findings,
      limitsMissed: [
        ...overTruePeak(path, totals.truePeaks(), options.maxTruePeak),
        ...(target ? missedClauses(target, path) : []),
      ],
    };
  });
}
