// Sorts what was dropped or chosen into a master and its metadata.
import { FRAME_NAME } from "../../adm/serial/loose-frames.js";
import type { Origin, OutsideAdm } from "../engine/messages.js";

const isXml = ({ name }: File) => FRAME_NAME.test(name);
const isWave = ({ name }: File) => /^[^.].*\.(wav|bwf|bw64|rf64)$/is.test(name);

function admOf(files: readonly File[], folder: string | undefined): OutsideAdm | undefined {
  const [first] = files;
  if (!first) return undefined;
  if (files.length === 1 && folder === undefined) return { path: first.name, bytes: first };
  // In the order in which they will be read.
  const { compare } = new Intl.Collator("en", { numeric: true });
  const sorted = files.toSorted((a, b) => compare(a.name, b.name));
  return { path: folder ?? ".", bytes: new Blob(sorted), frames: sorted.map(({ name, size }) => ({ name, size })) };
}

/** `folder` is where the XML files came from, if that is known. XML alone describes the audio of `before`. */
export function originOfFiles(
  files: readonly File[],
  folder: string | undefined,
  before: Origin | undefined,
): Origin | undefined {
  const adm = admOf(files.filter(isXml), folder);
  const audio = files.find(isWave) ?? files.find((file) => !isXml(file));
  if (audio) return { path: audio.name, audio, adm, options: {} };
  if (adm && before) return { ...before, adm, options: { ...before.options, inputLayout: undefined } };
  // The reader says why XML cannot be played.
  return files[0] && { path: files[0].name, audio: files[0], options: {} };
}

async function framesIn(folder: FileSystemDirectoryEntry): Promise<File[]> {
  const [reader, files]: [FileSystemDirectoryReader, File[]] = [folder.createReader(), []];
  // Each call gives the next hundred or so.
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (entries.length === 0) return files;
    const frames = entries.filter(isFileEntry).filter(({ name }) => FRAME_NAME.test(name));
    files.push(...(await Promise.all(frames.map((entry) => new Promise<File>(entry.file.bind(entry))))));
  }
}

const isFileEntry = (entry: FileSystemEntry): entry is FileSystemFileEntry => entry.isFile;
const isFolderEntry = (entry: FileSystemEntry | null): entry is FileSystemDirectoryEntry => entry?.isDirectory === true;

/** A dropped folder stands for its frames, as with --adm. One with none stays in the list, to be refused by name. */
export async function droppedFiles({ files, items }: DataTransfer): Promise<{ files: File[]; folder?: string }> {
  // The lists are emptied once the event is over.
  const dropped = Array.from(files);
  const folder = Array.from(items, (item) => item.webkitGetAsEntry()).find(isFolderEntry);
  const frames = folder ? await framesIn(folder).catch(() => []) : [];
  if (!folder || frames.length === 0) return { files: dropped };
  return {
    files: [...dropped.filter((file) => file.name !== folder.name && !isXml(file)), ...frames],
    folder: folder.name,
  };
}
