// Plays the voices and filters of one set of channels on another, through a matrix. The matrix goes into each voice's
// gains. A filter treats its channels differently, so there the matrix follows the filter.
import { at } from "../../findings/expect.js";
import { TILE_BYTES, type Workspace } from "../kernels/workspace.js";
import { GainList } from "./gain-list.js";
import { type Filter, Graph } from "./graph.js";
import type { Bus, Voice } from "./mixer.js";
import { TermLists } from "./term-lists.js";

/** A row for each output, with a gain for each input. */
export type FoldMatrix = readonly (readonly number[])[];

function foldVoice(workspace: Workspace, voice: Voice, matrix: FoldMatrix): Voice {
  const [outputCount, inputCount] = [matrix.length, at(matrix, 0).length];
  const unfolded = new GainList(workspace);
  const sums = new Float64Array(voice.taps.count * outputCount);
  return {
    taps: voice.taps,
    timeline: voice.timeline,
    gains(block, list) {
      voice.gains(block, unfolded);
      list.clear();
      sums.fill(0);
      unfolded.forEach((tap, input, gain) => {
        // The filters' inputs are numbered on from the channels.
        if (input >= inputCount) list.add(tap, input - inputCount + outputCount, gain);
        else {
          for (let output = 0, sum = tap * outputCount; output < outputCount; output++, sum++)
            sums[sum] = at(sums, sum) + gain * at(at(matrix, output), input);
        }
      });
      for (let sum = 0; sum < sums.length; sum++)
        list.add(Math.floor(sum / outputCount), sum % outputCount, at(sums, sum));
    },
    reset() {
      unfolded.clear();
      voice.reset?.();
    },
  };
}

function foldFilter(workspace: Workspace, filter: Filter, matrix: FoldMatrix): Filter {
  const inputCount = at(matrix, 0).length;
  const { channelCount, stride, accumulates = false, latency, memory } = filter;
  const [slots, slotBytes] = [latency + 1, inputCount * TILE_BYTES];
  const ring = workspace.allocate(slots * slotBytes);
  const unfolded: Bus = {
    channelCount: inputCount,
    stride: TILE_BYTES,
    address: (tile) => ring + (((tile % slots) + slots) % slots) * slotBytes,
  };
  const gains = new GainList(workspace);
  for (const [output, row] of matrix.entries())
    for (const [input, gain] of row.entries()) gains.add(input, output, gain);
  const terms = new TermLists(workspace, matrix.length, inputCount);
  const signals = workspace.allocate(4 * inputCount);
  return {
    ...{ channelCount, stride, accumulates, latency, memory },
    address: (tile) => filter.address(tile),
    reset() {
      workspace.clear(ring, slots * slotBytes);
      filter.reset();
    },
    process(tile, fed, output) {
      workspace.clear(unfolded.address(tile), slotBytes);
      filter.process(tile, fed, unfolded);
      const complete = unfolded.address(tile - latency);
      for (let input = 0; input < inputCount; input++)
        workspace.i32[(signals >>> 2) + input] = complete + input * TILE_BYTES;
      terms.add(gains, signals);
      terms.sum(0, matrix.length, output.address(tile - latency), output.stride, true);
    },
  };
}

/** The voices and filters are built for the matrix's inputs, and the graph has its outputs. */
export function foldedGraph(
  workspace: Workspace,
  matrix: FoldMatrix,
  voices: readonly Voice[],
  filters: readonly Filter[],
): Graph {
  return new Graph(
    workspace,
    matrix.length,
    voices.map((voice) => foldVoice(workspace, voice, matrix)),
    filters.map((filter) => foldFilter(workspace, filter, matrix)),
  );
}
