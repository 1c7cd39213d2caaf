/** The one job of each module in clients/: send JSON, check the status, and parse the answer. */
export type Post = (url: string, data: object) => Promise<any>;

/** How long to measure. Times are milliseconds. */
export interface Pace {
  rounds: number;
  warmUp: number;
  /** Of one contender in one round. */
  turn: number;
}

/** For each contender, one value a round. */
export type Samples = Record<string, number[]>;

/** What a row needs in order to measure. */
export interface Bench {
  site: import('./lib/site.js').Site;
  /** The folder of the built package. */
  pkg: string;
  /** That of another build, whose POSTs are timed in the same rounds. */
  beside?: string | undefined;
  pace: Pace;
}

export interface Target {
  level: 'must' | 'aim';
  /** In the row's unit; or a multiple of the best of `against`, if that names any. */
  limit: number;
  against: string[];
  /** The entry that a limit in the row's unit is for. Default `far-fetch`. */
  subject?: string;
}

export interface Row {
  title: string;
  unit: 'µs' | 'ms' | 'KB' | 'M events/s';
  higherIsBetter?: boolean;
  targets: Target[];
  measure(bench: Bench): Promise<Samples>;
}
