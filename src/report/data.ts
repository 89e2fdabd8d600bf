import type { Range } from '../inference/range.js';
import type { Money } from '../market/money.js';
import type { Step } from '../market/steps.js';
import type { BandRow, Point } from '../market/valuation.js';
import type { Departures } from '../simulation/departures.js';
import type { Standings, Summary, Totals } from '../simulation/summary.js';
import type { Estimate } from '../support/statistics.js';
import type { Overall } from '../sweep/overall.js';
import type { Group } from '../sweep/results.js';
import type { AdviceFigures } from './advice-figures.js';
import type { PlanFigures } from './plan-figures.js';

// What a page is drawn from. Lists of numbers follow `types`. Values run from 0 to 1, whatever the currency.

export interface CurveData {
  readonly steps: readonly Step[];
  readonly amounts: readonly number[];
  readonly payments: readonly number[];
  /** What a seller with beliefs expects of it. */
  readonly expected?: Pick<CurveData, 'amounts' | 'payments'>;
  /** With rivals: their curves. `amounts` and `payments` are then what each type buys from anyone. */
  readonly rivals?: readonly (readonly Step[])[];
  /** With rivals: the seats of the sellers from whom each type buys. There are several on a tie. */
  readonly seats?: readonly (readonly number[])[];
}

export interface TypeData {
  readonly name: string;
  readonly values: readonly Point[];
  /** Where her measurements end, if that is below the market's size. */
  readonly measuredTo?: number;
  /** From there on, if her curve is fitted. Without it, it is taken as flat. */
  readonly band?: readonly BandRow[];
}

export interface MarketData extends Money {
  readonly name: string;
  readonly size: number;
  readonly types: readonly TypeData[];
  readonly optimal: CurveData;
}

/** The totals just after a round. */
export interface Account {
  readonly round: number;
  readonly revenue: number;
  readonly regret: number;
  readonly expectedRegret?: number;
}

/** One round, and the accounts just after it. */
export interface Frame extends Account {
  readonly buyer: string;
  readonly type: number;
  /** The type that she gave, if it is not her own. */
  readonly as?: number;
  /** With rivals: who sold to her. */
  readonly seat?: number;
  /** What she bought, from anyone; 0 if she walked away. */
  readonly amount: number;
  readonly payment: number;
  /** A position in `curves`. */
  readonly curve: number;
  readonly arrivals: readonly number[];
  readonly sales: readonly number[];
  /** Our sales by the type that was given, once a buyer has given us another than her own. */
  readonly heard?: readonly number[];
  /** The rounds in which the rule has each type buy from us. A tie among n sellers counts as 1/n. */
  readonly couldBuy: readonly number[];
}

/** Every seller's figures over some rounds, by seat. The price is what she asks for all her data. */
export interface Period extends Readonly<
  Record<'low' | 'mean' | 'high' | 'sales' | 'revenue', readonly number[]>
> {
  readonly from: number;
  readonly to: number;
}

/** All the rounds in periods of one length, the same in periods that grow longer, and the last rounds singly. */
export type PeriodViews = Readonly<Record<'even' | 'growing' | 'last', readonly Period[]>>;

export interface RivalryData extends Omit<Standings, 'sellers'> {
  readonly sellers: readonly (Omit<Standings['sellers'][number], 'lastSteps'> & { readonly size: number })[];
}

export interface ParentData {
  readonly log: string;
  readonly at: number;
  /** Both are absent if its log is not at hand. */
  readonly run?: Pick<RunData, 'learner' | 'seed' | 'totals'>;
  readonly accounts?: readonly Account[];
}

/** What a live page can ask of its run, and the header in which it shows that it may. */
export const COMMANDS = ['pause', 'resume', 'step'] as const;
export const KEY_HEADER = 'x-datamarket-key';

export type Command = (typeof COMMANDS)[number];

export interface RunData extends MarketData, Departures, Pick<Summary, 'prices' | 'candidateRegret'> {
  readonly kind: 'run';
  readonly learner: string;
  readonly seed: string;
  readonly plannedRounds: number;
  /** Whether more is to come from the server. */
  readonly live: boolean;
  readonly isPaused?: boolean;
  /** Whether only some rounds were asked for. All figures count from round `from`. */
  readonly isStretch: boolean;
  readonly from: number;
  readonly parent?: ParentData;
  /** The valuations that the seller was told, if they are not the true ones. */
  readonly believed?: MarketData['types'];
  readonly rivalry?: RivalryData;
  readonly periods: PeriodViews;
  /** Why a live run ended early, if it failed. */
  readonly failure?: string;
  readonly totals: Totals;
  readonly revenues: readonly number[];
  /** Frames are this many rounds apart. */
  readonly stride: number;
  readonly frames: readonly Frame[];
  readonly curves: readonly CurveData[];
}

export interface PlanData extends MarketData {
  readonly kind: 'plan';
  readonly weights: readonly number[];
  readonly figures: PlanFigures;
  readonly terms?: string;
  readonly isVaried?: boolean;
  /** Revenue per buyer at each error: the list's at worst and on average, and that of one safe price. Where budgets vary, all of a valuation errs alike. */
  readonly errors: readonly Readonly<Record<'error' | 'sure' | 'mean' | 'flat', number>>[];
  /** The curve, if it comes from a grid or keeps to terms, and so may differ from `optimal`. */
  readonly posted?: CurveData;
}

/** Its figures are in money. */
export interface AdviceData {
  readonly kind: 'advice';
  readonly name: string;
  readonly currency?: string;
  readonly figures: AdviceFigures;
  /** Of the advised list, the current one and the trial list. */
  readonly revenues: readonly Range[];
  readonly budgets: readonly (Range & { readonly guess: number })[];
  /** What the advised list earns with every price times a factor. */
  readonly otherPrices: readonly (Range & { readonly factor: number })[];
}

/** Its figures are in its currency, if it has one. */
export interface GroupData extends Group {
  /** The learner's label, and its position among all the sweep's labels. */
  readonly name: string;
  readonly series: number;
  /** The learner without its parameters, and those. */
  readonly family: string;
  readonly params: Readonly<Record<string, number | string>>;
  /** The setting that it shares with its peers. */
  readonly shared: GroupData['params'];
  /** With `--seed`, it repeats one of the runs. */
  readonly command: string;
  readonly seeds: readonly (readonly [seed: number | string, regret: number])[];
  /** Mean regret over time: expected regret where the buyers are stochastic. */
  readonly band: readonly (Estimate & { readonly round: number })[];
}

export interface SweepData {
  readonly kind: 'sweep';
  readonly name: string;
  readonly seeds: number;
  readonly runs: number;
  readonly plannedRuns: number;
  readonly hasCommands: boolean;
  readonly groups: readonly GroupData[];
  readonly overall?: readonly (Overall & { readonly series: number })[];
}

/** One of several runs. With rivals, its figures are our seller's. */
export interface ComparedRun extends Money, Departures {
  /** Its learner, and what tells it from another run of that learner. */
  readonly name: string;
  readonly log: string;
  readonly scenario: string;
  readonly seed: string;
  readonly totals: Totals;
  /** At the same rounds in every run, for as long as it lasts. The last round of each run is among them. */
  readonly accounts: readonly Account[];
  readonly periods: Omit<PeriodViews, 'last'>;
}

/** How a run's buyers first differ from those of the reference. */
export interface Difference {
  /** `length` means that they are the same until the run ends. */
  readonly what: 'market' | 'behaviour' | 'luck' | 'types' | 'persons' | 'length';
  /** The first round that differs, or that the run lacks. */
  readonly round: number;
}

export interface ComparisonData {
  readonly kind: 'comparison';
  readonly name: string;
  readonly currency?: string;
  /** If so, no run has its money, and all figures are the market's own values. */
  readonly hasMixedCurrencies: boolean;
  readonly hasSameRivals: boolean;
  /** Whether the buyers' behaviour is an author's, whose draws no log holds. */
  readonly hasCodedBehaviour: boolean;
  readonly isStretch: boolean;
  readonly from: number;
  /** The position of the run that the others are held against: the first of the longest. */
  readonly reference: number;
  readonly runs: readonly (ComparedRun & { readonly difference?: Difference })[];
}

export type PageData = ComparisonData | RunData | PlanData | SweepData | AdviceData;
