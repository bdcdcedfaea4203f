// Writes the example scene, or another, to a file.
import { mkdir, open } from "node:fs/promises";
import { dirname } from "node:path";
import { writeExample } from "./example-scene.mjs";

/** Returns the names of the objects. */
export async function writeExampleMaster(path, scene, seconds) {
  await mkdir(dirname(path), { recursive: true });
  const file = await open(path, "w");
  try {
    return await writeExample({ write: (bytes, offset) => file.write(bytes, 0, bytes.length, offset) }, scene, seconds);
  } finally {
    await file.close();
  }
}
