import { expect, test } from "vitest";
import { between, onOff } from "./kinds.js";
import { checkOptions, option } from "./option.js";

const TABLE = { order: option(between(0, 6), { help: "an order" }), dither: option(onOff, { help: "a switch" }) };

test("false leaves out an option that is no switch, and stays the value of one that is", () => {
  expect(checkOptions(TABLE, { order: false, dither: false })).toEqual({ dither: false });
  expect(() => checkOptions(TABLE, { order: true })).toThrow(/the option order/);
});
