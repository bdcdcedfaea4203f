// periphon writes only WAVE, whatever an output is called.
import type { Problem } from "../../findings/finding.js";

const OTHER_EXTENSION =
  /\.(flac|alac|ape|wv|tta|aif[fc]?|caf|w64|au|snd|raw|pcm|mp[234]|m4[abv]|mov|aac|e?ac3|ec3|ac4|thd|mlp|dts|og[ga]|opus|mk[av]|web[am]|mxf|ts|avi|wma|iamf)$/i;

/** In lower case, if the name promises a format that is not WAVE. */
export const otherExtension = (path: string): string | undefined => OTHER_EXTENSION.exec(path)?.[1]?.toLowerCase();

export function otherFormatProblem(path: string, remedy: string): Problem | undefined {
  const extension = otherExtension(path);
  const message = `the name ends in .${extension}, but the file is WAVE, the only format that periphon writes`;
  return extension === undefined ? undefined : { code: "output-is-wave", element: path, message, remedy };
}
