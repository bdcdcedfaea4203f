export const ATMOS = {
  "dbmd-damaged": "warning: A segment of `dbmd` is damaged, and is ignored",
  "atmos-master": "repair: Stands in a terminal for the repairs that every Atmos master needs",
  "profile-lost": "warning: `repair` without `--profile atmos` has made an Atmos master into plain ADM",
  "downmix-not-applied": "warning: The master asks for a downmix, and `--downmix` is not given",
  "downmix-unstated": "warning: `--downmix master` is given for a master that states none",
  "downmix-unused": "warning: The downmix governs none of the layouts",
  "trims-not-applied": "warning: The downmix leaves out the master's trims",
  "phase-shift-not-applied": "warning: The stereo downmix leaves out the master's 90° shift",
  "room-balance-polar": "warning: Room balance does not move a polar object",
  "stem-pattern-unmatched": "error: A pattern of `--stem` matches nothing that is played",
  "stems-incomplete": "warning: Some objects are in no stem of `--stem`",
};
