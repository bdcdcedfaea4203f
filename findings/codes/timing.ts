export const TIMING = {
  "block-untimed": "error: One of several blocks has no `rtime`, and none can be inferred",
  "starts-after-audio": "warning; an error if it holds for everything: An object starts after the audio has ended",
  "duration-zero":
    "warning; an error if it holds for everything: An object, or every block of a channel, lasts no time",
  "blocks-overlap": "repair: A block overlaps the next",
  "blocks-gap": "repair: A block ends at most 20 µs before the next",
  "blocks-out-of-order": "repair: Blocks are not in the order of their times",
  "rtime-missing": "repair: A block has a duration but no `rtime`",
  "duration-missing": "repair: A block has no duration",
  "block-past-object": "repair: A block ends, or starts, after its object ends",
  "interpolation-too-long": "repair: A ramp is longer than its block",
  "times-decimal": "repair: Times written as samples are really decimals",
};
