// The options that set, limit and judge the level.
import { invalidOption } from "../../findings/finding.js";
import { choice, decibels, onOff } from "../../settings/kinds.js";
import { type Options, option } from "../../settings/option.js";
import { resolveTarget, TARGET_NAMES, type Target } from "../loudness/targets.js";

const group = "Level";
const fullNames = choice(TARGET_NAMES);

/** The body's name may be left out: R128, A/85, TR-B32. */
const targetName = {
  ...fullNames,
  read: (typed: unknown) => {
    const tries = ["", "ebu-", "atsc-", "arib-"].map((body) => fullNames.read(`${body}${typed}`));
    return TARGET_NAMES.find((name) => tries.includes(name)) ?? typed;
  },
};

/** Those that `periphon loudness` takes too. */
export const TARGET_OPTIONS = {
  target: option(targetName, {
    group,
    flag: "--target <name>",
    help: "judge each clause of a loudness specification, and exit with 3 on a fail",
  }),
  targetLoudness: option(decibels(-70, 0), {
    group,
    flag: "--target-loudness <LUFS>",
    help: "in place of the target's loudness",
  }),
  tolerance: option(decibels(0, 70), { group, flag: "--tolerance <LU>", help: "in place of the target's tolerance" }),
  maxShortTerm: option(decibels(-70, 20), {
    group,
    flag: "--max-short-term <LUFS>",
    help: "the target's limit on short-term loudness",
  }),
  maxTruePeak: option(decibels(-100, 20), {
    group,
    flag: "--max-true-peak <dBTP>",
    help: "exit with 3 above this true peak; it replaces a target's",
  }),
  form: option(choice(["long", "short"]), {
    group,
    flag: "--form <form>",
    help: "atsc-a85 measures a long programme on its dialogue",
    default: "long past two minutes",
  }),
};

export const LEVEL_OPTIONS = {
  normalise: option(decibels(-70, 0), {
    group,
    flag: "--normalise <LUFS>",
    aliases: ["normalize"],
    help: "bring each layout's mix to this loudness",
  }),
  limit: option(decibels(-60, 0), { group, flag: "--limit <dBTP>", help: "limit true peaks to this ceiling" }),
  ...TARGET_OPTIONS,
  conform: option(onOff, { group, flag: "--conform", help: "normalise and limit to the target" }),
};

export interface LevelOptions extends Options<typeof LEVEL_OPTIONS> {}

export function checkLevelOptions(options: LevelOptions & { readonly gainDb?: number | undefined }): void {
  const { target, conform, normalise, targetLoudness, tolerance, maxShortTerm, form } = options;
  if ((normalise !== undefined || conform) && options.gainDb)
    throw invalidOption("normalising sets the gain, so no output gain can be given");
  if (target !== undefined) return;
  const remedy = `Name one with --target: ${TARGET_NAMES.join(", ")}.`;
  if (conform) throw invalidOption("there is no target to conform to", remedy);
  if ([targetLoudness, tolerance, maxShortTerm, form].some((figure) => figure !== undefined))
    throw invalidOption("a figure of a target is given, but no target", remedy);
}

export interface LoudnessGoal {
  readonly lufs: number;
  /** It is an upper limit: a quieter mix stays as it is. */
  readonly atMost: boolean;
  /** It is for the dialogue, where there is any. */
  readonly ofDialogue: boolean;
}

/** What the options come to for a programme of some length. */
export interface LevelAims {
  readonly target: Target | undefined;
  readonly goal: LoudnessGoal | undefined;
  /** In dBTP. */
  readonly ceiling: number | undefined;
}

/** When conforming, `normalise` and `limit` stand for the target's figures unless those are given too. */
export function levelAims(options: LevelOptions, seconds: number): LevelAims {
  const { target: name, conform, normalise, limit, tolerance, maxShortTerm, form } = options;
  const loudness = options.targetLoudness ?? (conform ? normalise : undefined);
  const maxTruePeak = options.maxTruePeak ?? (conform ? limit : undefined);
  const target = name && resolveTarget({ name, loudness, tolerance, maxTruePeak, maxShortTerm, form }, seconds);
  const conformed = conform ? target : undefined;
  const lufs = normalise ?? conformed?.loudness;
  const atMost = conformed !== undefined && conformed.tolerance === undefined;
  return {
    target,
    goal: lufs === undefined ? undefined : { lufs, atMost, ofDialogue: conformed?.restsOnDialogue === true },
    ceiling: limit ?? conformed?.maxTruePeak,
  };
}
