// What a rendering method is given, and what it must provide.
import type { Position } from "../../adm/model/values.js";
import type { Filter } from "../dsp/graph.js";
import type { Workspace } from "../kernels/workspace.js";

/** One thing to pan: a block after offset, screen, lock and divergence. The sizes are in the position's system. */
export interface Source {
  readonly position: Position;
  readonly width: number;
  readonly height: number;
  readonly depth: number;
  /** The loudspeakers that zone exclusion leaves to a Cartesian source, if it takes any away. */
  readonly allowed?: readonly number[] | undefined;
}

/** The two things in which rendering methods differ. Gains are one per loudspeaker, LFEs left out. */
export interface Method {
  /** 2 if the gains differ below and above the crossover. */
  readonly bandCount: number;
  /** The order of the harmonics that it works with, which sets how many taps dispersive widening needs. */
  readonly order: number;
  /** Set if the direct sound does not fall beyond distance 1. */
  readonly keepsLevel?: boolean;
  /** Set if the gains are harmonics: the power that a decoder makes of them, 1 for a point source. */
  readonly decodedPower?: (gains: Float64Array) => number;
  /**
   * Overwrites `gains`. With `phase`, width and height swing
   * the source about its direction and do not spread it: that is ωT of dispersive widening.
   */
  pan(source: Source, band: number, gains: Float64Array, phase?: number): void;
  /** The filter for the diffuse feeds. */
  createDiffuser(workspace: Workspace, sampleRate: number): Diffuser;
}

export interface Diffuser {
  readonly filter: Filter;
  /** The filter's channel for each feed. */
  readonly inputs: readonly number[];
  /** The feeds for a method's gains, valid until the next call. Without this, the gains are the feeds. */
  readonly feeds?: (gains: Float64Array) => Float64Array;
}
