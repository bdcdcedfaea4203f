// The command that makes the file that the page saves.
import { READ_OPTIONS } from "../../adm/master/options.js";
import { flagsOf } from "../../settings/option.js";
import type { Origin, SaveOptions } from "../engine/messages.js";

/** For a POSIX shell. */
const quote = (word: string) => (/^[\w+,./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
const asPath = (path: string) => (path.startsWith("-") ? `./${path}` : path);

export const fileNameOf = (path: string): string => path.split(/[\\/]/).at(-1) ?? path;

export const outputNameOf = ({ path }: Origin, layout: string): string =>
  `${fileNameOf(path)
    .replace(/\.\w+$/, "")
    .replace(/[{}]/g, "")}.${layout}.wav`;

export function commandLine(origin: Origin, options: SaveOptions, output: string): string {
  const flag = (name: string, value: string | number | undefined) => (value === undefined ? [] : [name, String(value)]);
  const typed = new Map(Object.entries(origin.options));
  const reading = flagsOf(READ_OPTIONS).flatMap(({ key, path: [name = ""] }) => {
    const value = typed.get(name);
    return value === true ? [`--${key}`] : flag(`--${key}`, value ? String(value) : undefined);
  });
  const { layout, method, programme, complementaryObjects, objectGains, rotate, format, start, duration } = options;
  const words = [
    ...["periphon", "render", "-s", layout],
    ...flag("--method", method === "ambisonic" ? undefined : method),
    ...flag("--adm", origin.adm && asPath(origin.adm.path)),
    ...reading,
    ...flag("--programme", programme),
    ...complementaryObjects.flatMap((id) => flag("--comp-object", id)),
    ...Object.entries(objectGains).flatMap(([id, gain]) =>
      flag("--object-gain", `${id}=${gain === -Infinity ? "-inf" : gain}`),
    ),
    ...flag("--rotate", rotate && `${rotate.yaw},${rotate.pitch},${rotate.roll}`),
    ...flag("--lfe-gain", options.lfeGainDb),
    ...flag("--start", start),
    ...flag("--duration", duration),
    ...flag("--format", format),
    asPath(origin.path),
    asPath(output),
  ];
  return words.map(quote).join(" ");
}
