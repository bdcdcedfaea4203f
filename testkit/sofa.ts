// Writes and reads SOFA files with h5wasm alone, and makes up a head whose responses are known.
import * as hdf5 from "h5wasm";

const { FS } = await hdf5.ready;

/** `variables` maps a name to its `data`, `shape` and perhaps `attributes` and `chunks`. */
export function hdf5Bytes(variables, attributes = {}) {
  const file = new hdf5.File("written.h5", "w");
  for (const [name, value] of Object.entries(attributes)) file.create_attribute(name, value);
  for (const [name, { data, attributes = {}, growTo, ...rest }] of Object.entries(variables)) {
    const dataset = file.create_dataset({ name, data: Float64Array.from(data), ...rest });
    if (growTo) dataset.resize(growTo);
    for (const [key, value] of Object.entries(attributes)) dataset.create_attribute(key, value);
  }
  file.close();
  return FS.readFile("written.h5");
}

/** A set has a `rate` and `rows`, each with a `position`, two `ears` and two `delays`. `changes` replaces variables. */
export function sofaBytes({ rate, rows, type = "spherical" }, changes = {}) {
  const length = rows[0].ears[0].length;
  const responses = new Float64Array(rows.length * 2 * length);
  for (const [index, ear] of rows.flatMap(({ ears }) => ears).entries()) responses.set(ear, index * length);
  const variables = {
    "Data.IR": { data: responses, shape: [rows.length, 2, length] },
    SourcePosition: {
      data: rows.flatMap(({ position }) => position),
      shape: [rows.length, 3],
      attributes: { Type: type },
    },
    "Data.SamplingRate": { data: [rate], shape: [1] },
    "Data.Delay": { data: rows.flatMap(({ delays }) => delays), shape: [rows.length, 2] },
    ...changes,
  };
  const present = Object.entries(variables).filter(([, variable]) => variable);
  return hdf5Bytes(Object.fromEntries(present), { Conventions: "SOFA", SOFAConventions: "SimpleFreeFieldHRIR" });
}

/** Of a file with spherical positions and the left ear first. */
export function readSofaSet(bytes) {
  FS.writeFile("read.h5", bytes);
  const file = new hdf5.File("read.h5", "r");
  const [responses, positions, delays] = ["Data.IR", "SourcePosition", "Data.Delay"].map((name) =>
    file.get(name).to_array(),
  );
  const [rate] = file.get("Data.SamplingRate").value;
  file.close();
  return {
    rate,
    rows: responses.map((ears, row) => ({ position: positions[row], ears, delays: delays[row] ?? delays[0] })),
  };
}

export function toCartesian([azimuth, elevation, radius]) {
  const [a, e] = [azimuth, elevation].map((degrees) => (degrees * Math.PI) / 180);
  return [radius * Math.cos(a) * Math.cos(e), radius * Math.sin(a) * Math.cos(e), radius * Math.sin(e)];
}

/** The ways in which one set is written by different tools. All must sound alike. */
export const REWRITINGS = {
  Cartesian: (set) => ({
    ...set,
    type: "cartesian",
    rows: set.rows.map((row) => ({ ...row, position: toCartesian(row.position) })),
  }),
  "ear-swapped": (set) => ({
    ...set,
    rows: set.rows.map((row) => ({ ...row, ears: row.ears.toReversed(), delays: row.delays.toReversed() })),
  }),
  inverted: (set) => ({
    ...set,
    rows: set.rows.map((row) => ({ ...row, ears: row.ears.map((ear) => ear.map((tap) => -tap)) })),
  }),
  // The nearer copy comes first, and is turned so that using it would show.
  "with two radii": (set) => ({
    ...set,
    rows: [...set.rows.map((row) => ({ ...row, position: [row.position[0] + 90, row.position[1], 0.5] })), ...set.rows],
  }),
};

/** At the side, the near ear is this much earlier and louder than the far one. */
export const MADE_UP = { seconds: 0.0005, decibels: 8 };

/** Each ear gets one click, whose time and level follow how far to the left the source is. */
export function madeUpSet({ rate = 48000, elevations = [-75, -50, -25, 0, 25, 50, 75] } = {}) {
  const rows = elevations.flatMap((elevation) =>
    Array.from({ length: 18 }, (_, step) => {
      const position = [20 * step, elevation, 1.5];
      const sides = [1, -1].map((side) => (side * toCartesian(position)[1]) / 1.5 / 2);
      return {
        position,
        ears: sides.map((near) => [0, 0, 10 ** ((near * MADE_UP.decibels) / 20), 0, 0]),
        delays: sides.map((near) => (0.5 - near) * MADE_UP.seconds * rate),
      };
    }),
  );
  return { rate, rows };
}
