import { h, userText } from '../Shared/dom.js';
import { brand } from '../Shared/parts.js';
import { report } from './data.js';
import { evaluationSection } from './evaluation.js';
import { createExplorer } from './explorer.js';
import { groupSection, incidentSection } from './fleet.js';
import { reportDescription, reportTiles } from './summary.js';

const explorer = report.streams.length > 0 && createExplorer();
const main = h(
  'main',
  { class: 'stack' },
  h('div', {}, h('h1', {}, userText(report.source)), h('p', { class: 'muted' }, reportDescription())),
  reportTiles(),
  report.incidents.length > 0 && incidentSection(explorer.showRows),
  report.groups.length > 0 && groupSection(explorer.showStream),
  explorer && report.evaluation && evaluationSection(explorer.showRows),
  explorer && explorer.element,
);

document.title = `${report.source} · IDK-S report`;
document.body.append(h('header', { class: 'top' }, h('div', {}, brand(), h('span', { class: 'muted' }, 'Backtest report'))), main);
