export const DELIVERY = {
  "output-clipped": "warning; with `--fail-on-overload`, exit 3: Samples clipped in the channels named",
  "output-is-wave": "warning: The output's name promises another format than WAVE",
  "timecode-conflict": "warning: `bext` and the programme's start give different timecodes, and `bext` is used",
  "true-peak-exceeded": "exit 3: The true peak is above `--max-true-peak`",
  "normalise-silent": "error: The mix has no integrated loudness to normalise",
  "loudness-needs-layout": "usage: A master that is not one plain bed has no loudness until `-s` names a layout",
  "layout-assumed": "warning: The channels of a file to meter are guessed from their number",
  "loudness-not-finite": "error: A sample is not a number, or too large to meter",
  "loudness-sample-rate": "error: Loudness cannot be measured at this sample rate",
  "stem-kind-unclear": "warning: Content that may hold dialogue is left out of the M&E",
};
