import { expect, test } from "vitest";
import { getLayout } from "../../layouts/named-layouts.js";
import { directionsOf } from "../panners/directions.js";
import { choiceKey, chooseCandidates } from "./network-design.js";
import { STORED_CHOICES } from "./networks.generated.js";

test.each(["stereo", "7.1.4", "9+10+3"])(
  "the stored networks of %s equal a fresh choice, and serve no other",
  (name) => {
    const speakers = directionsOf(getLayout(name));
    expect(STORED_CHOICES.get(choiceKey(speakers, 48_000))).toEqual(chooseCandidates(speakers, 48_000));
    expect(STORED_CHOICES.has(choiceKey(speakers, 96_000))).toBe(false);
    expect(STORED_CHOICES.has(choiceKey(speakers.with(0, [0, 0.6, 0.8]), 48_000))).toBe(false);
  },
);
