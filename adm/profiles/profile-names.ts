// Apart from the rules, which load only when a profile is asked for.
export const PROFILE_NAMES = ["atmos", "emission", "emission:0", "emission:1", "emission:2"] as const;
export type ProfileName = (typeof PROFILE_NAMES)[number];
