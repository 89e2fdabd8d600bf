import { createMarket } from '../market/market.js';
import { Offer } from '../market/offer.js';
import type { Spec } from '../protocol/spec.js';
import { planFor, type Plan, type PlanOptions } from '../commands/plan.js';
import { shownPlan } from '../commands/plan/shown.js';
import { resolveScenario } from '../scenario/resolve.js';
import type { Source } from '../scenario/types.js';
import { InputError } from '../support/errors.js';
import { checkOutput, writeWhole } from '../support/files.js';
import type { PlanData } from './data.js';
import { errorTable } from './error-table.js';
import { pageHtml } from './html.js';
import { listCsv } from './list-csv.js';
import { curveData, marketData } from './market-data.js';
import { describeTerms, planFigures } from './plan-figures.js';
import { svgFiles } from './report.js';

export interface DrawPlanOptions extends PlanOptions {
  /** An .svg file for the chart alone, an .html page, or a .csv file for the price list. */
  readonly out: string;
  readonly force?: boolean;
}

/** Plans, and draws the curve over the valuations or saves its price list. */
export async function drawPlan(source: Source, options: DrawPlanOptions): Promise<Plan> {
  // Untyped callers may leave `out` away, which is refused as any other bad name is.
  return (await planAndShow(source, { ...options, out: String(options.out) })).plan;
}

/** Also gives the plan as people read it. Without `out`, nothing is saved. */
export async function planAndShow(
  source: Source,
  options: Partial<DrawPlanOptions>,
): Promise<{ plan: Plan; shown: Plan }> {
  const { out, force } = options;
  if (out !== undefined) checkOut(out, force);
  const scenario = await resolveScenario(source, options);
  const plan = planFor(scenario, options);
  const shown = shownPlan(plan, scenario.spec);
  if (out !== undefined)
    writeWhole(out, /\.csv$/i.test(out) ? listCsv(plan) : await drawing(out, planData(shown, scenario.spec)));
  return { plan, shown };
}

function checkOut(out: string, force?: boolean): void {
  if (!/\.(svg|html?|csv)$/i.test(out))
    throw new InputError(`--out: ${out} will be a drawing or a price list. End it in .svg, .html or .csv.`);
  checkOutput(out, force);
}

async function drawing(out: string, data: PlanData): Promise<string> {
  return /\.svg$/i.test(out) ? (await svgFiles(data))[0][1] : pageHtml(data);
}

function planData(plan: Plan, spec: Spec): PlanData {
  const market = createMarket(spec.market);
  const terms = describeTerms(plan);
  const isFree = plan.prices.kind === 'frontier' && terms === undefined;
  return {
    kind: 'plan',
    ...marketData(spec, market, new Offer(market, plan.optimalSteps)),
    weights: plan.types.map(({ weight }) => weight),
    figures: planFigures(plan),
    terms,
    isVaried: plan.spreads !== undefined,
    errors: errorTable(market, plan),
    ...(!isFree && { posted: curveData(new Offer(market, plan.steps), spec) }),
  };
}
