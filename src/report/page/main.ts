import type { PageData } from '../data.js';
import { adviceView } from './advice-view.js';
import { comparisonView } from './comparison-view.js';
import { h } from './dom.js';
import { hideOnClick } from './hiding.js';
import { liftOnPointing } from './lift.js';
import { followLive } from './live.js';
import { planView } from './plan-view.js';
import { runView } from './run-view.js';
import { sweepView } from './sweep-view.js';

const HELP =
  'Point at a chart to read its figures, and drag across its lines to zoom in. Point at a name to highlight it, and click it to hide it. With the keyboard, Tab to a chart and use the arrows, Home and End.';

const main = document.querySelector('main') as HTMLElement;
const data = JSON.parse(document.getElementById('data')?.textContent ?? 'null') as PageData | null;
if (data) document.title = `${data.name} · datamarket`;
main.classList.add(data?.kind ?? 'run');
if (data?.kind === 'sweep') sweepView(main, data);
else if (data?.kind === 'comparison') comparisonView(main, data);
else if (data?.kind === 'plan') planView(main, data);
else if (data?.kind === 'advice') adviceView(main, data);
else if (data && !data.live) runView(main)(data);
else followLive(main, data, main.dataset.key ?? '');
document.body.append(h('footer', { class: 'aside' }, HELP));
liftOnPointing();
hideOnClick();
