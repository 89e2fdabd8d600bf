import type { BranchOptions } from './commands/branch.js';
import type { CheckOptions } from './commands/check.js';
import type { EnvironmentOptions } from './commands/environment.js';
import type { PlanOptions } from './commands/plan.js';
import type { ReplayOptions } from './commands/replay.js';
import type { ResumeOptions } from './commands/resume.js';
import type { RunOptions } from './commands/run.js';
import { CURVE_KEYS } from './curves/options.js';
import type { SavedAdviceOptions } from './report/advise.js';
import type { DrawPlanOptions } from './report/draw-plan.js';
import type { ReportOptions } from './report/report.js';
import type { WatchOptions } from './report/watch.js';
import type { StressOptions } from './stress/stress.js';
import { nearest, quote } from './support/text.js';
import { warn } from './support/warn.js';
import type { WorkerOptions } from './sweep/queue/serve.js';
import type { SweepOptions } from './sweep/sweep.js';

/** Gives the list back. The type checker refuses one that lacks a key of `Options`, or has another. */
function namesOf<Options>() {
  return <const Name extends keyof Options>(
    ...names: Name[] & ([keyof Options] extends [Name] ? unknown : never)
  ): readonly string[] => names as string[];
}

const REPORTING = ['onNote', 'onProgress'] as const;
const CONTROL = [...REPORTING, 'signal', 'pace'] as const;
const ENGINE = ['engine', 'inspect'] as const;
const LOG = ['log', 'force'] as const;
const OUT = ['out', 'force'] as const;
const CODE = ['scenario', 'plugIn'] as const;
const MARKET = [
  ...CURVE_KEYS,
  'size',
  'extend',
  'budgets',
  'currency',
  'tiers',
  'seed',
  'effort',
  'set',
  ...REPORTING,
] as const;
const SETTINGS = [...MARKET, 'weights', 'margin', 'prices', 'epsilon', 'rounds'] as const;
const ROUNDING = ['roundPrices', 'roundAmounts'] as const;
const SOURCE = [...SETTINGS, 'learner'] as const;
const RUN = [...SOURCE, ...CONTROL, ...ENGINE, ...LOG, 'timeLimit'] as const;
const PLAN = [...SOURCE, ...ROUNDING, 'list'] as const;
const RESUME = [...CONTROL, ...ENGINE, ...CODE, 'timeLimit'] as const;

const OPTION_NAMES = {
  advise: namesOf<SavedAdviceOptions>()(...MARKET, ...ROUNDING, ...OUT, 'sales', 'tierColumns'),
  branch: namesOf<BranchOptions>()(...RESUME, ...LOG, 'at', 'rounds', 'learner', 'weights', 'set', 'seed'),
  check: namesOf<CheckOptions>()(...SOURCE, ...OUT),
  drawPlan: namesOf<DrawPlanOptions>()(...PLAN, ...OUT),
  environment: namesOf<EnvironmentOptions & { learner: never }>()(...SOURCE, ...ENGINE, ...LOG),
  plan: namesOf<PlanOptions>()(...PLAN),
  replay: namesOf<ReplayOptions>()(
    ...CONTROL,
    ...CODE,
    ...LOG,
    'from',
    'to',
    'verify',
    'trace',
    'csv',
    'learner',
  ),
  report: namesOf<ReportOptions>()(...REPORTING, ...OUT, 'from', 'to', 'svg'),
  resume: namesOf<ResumeOptions>()(...RESUME),
  run: namesOf<RunOptions>()(...RUN),
  stress: namesOf<StressOptions>()(...SOURCE, ...OUT, 'tries'),
  sweep: namesOf<SweepOptions>()(
    ...SETTINGS,
    'learners',
    'seeds',
    'workers',
    'queue',
    'out',
    'logs',
    'signal',
    'timeLimit',
  ),
  watch: namesOf<WatchOptions>()(...RUN, 'port'),
  worker: namesOf<WorkerOptions>()('queue', 'workers', 'allowCode', 'signal', 'onNote', 'timeLimit'),
};

/** A function of the library, which first warns of any option that it does not have. */
export function checkingOptions<Call extends (...given: never[]) => unknown>(
  name: keyof typeof OPTION_NAMES,
  call: Call,
): Call {
  const known = OPTION_NAMES[name];
  const checking = (...given: never[]) => {
    const options = (given[name === 'worker' ? 0 : 1] ?? {}) as Readonly<Record<string, unknown>>;
    for (const [key, value] of Object.entries(options)) {
      if (value === undefined || known.includes(key)) continue;
      const likely = nearest(key, known);
      const cure = likely ? `Did you mean ${quote(likely)}?` : 'Remove it.';
      warn(`${name}() has no option ${quote(key)}, and ignores it. ${cure}`, options.onNote);
    }
    return call(...given);
  };
  return Object.defineProperty(checking, 'name', { value: name }) as Call;
}
