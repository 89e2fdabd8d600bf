import type { Path } from '../protocol/descriptors.js';
import type { Spec } from '../protocol/spec.js';
import type { Bundle } from './modules/evaluate.js';
import type { Scenario } from './types.js';

/** A scenario as the user wrote it, not yet checked. */
export interface Draft {
  readonly input: unknown;
  /** Whether it was read from YAML or JSON. */
  readonly isData?: boolean;
  readonly name: string;
  /** Where relative paths start. */
  readonly folder: string;
  /** The file, and the line if known, in which a key stands; empty for a scenario passed as an object. */
  readonly locate: (path: Path) => string;
  /** A seed that the file gives as a number in an unusual spelling, such as 007. */
  readonly spelledSeed?: string;
  /** For a scenario without a seed, in place of a drawn one. */
  readonly defaultSeed?: number;
  /** Set if the scenario came from a module. */
  readonly module?: Bundle;
  /** Set for a log: the text that named its learner, and what its prices of 1 were in money. */
  readonly logged?: Pick<Spec, 'label' | 'scale'>;
  /** What its source must refuse or remark on, once the overrides are in place. */
  readonly check?: (scenario: Scenario) => void;
}
