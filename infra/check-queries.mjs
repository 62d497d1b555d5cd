// Runs each alert's query through Microsoft's Kusto parser and type checker. Columns that a query does not use are left out.
import { readdirSync, readFileSync } from 'node:fs';
import '@kusto/language-service-next/bridge.js';
import '@kusto/language-service-next/Kusto.Language.Bridge.js';

const { GlobalState, KustoCode, Symbols } = globalThis.Kusto.Language;

const tables = {
  AppTraces: '(TimeGenerated: datetime, Properties: dynamic)',
  AppMetrics: '(TimeGenerated: datetime, Name: string, Max: real, ItemCount: int)',
  AzureMetrics: '(TimeGenerated: datetime, MetricName: string, Total: real)',
};

// What alerts.bicep puts before the queries.
const parameters = 'let threshold = 40 / 100.0; let limitSeconds = 10 * 60;\n';

const symbols = Object.entries(tables).map(([name, columns]) => Symbols.TableSymbol.From(columns).WithName(name));
const workspace = GlobalState.Default.WithDatabase(new Symbols.DatabaseSymbol.ctor('workspace', symbols));

function faultsOf(query) {
  const found = KustoCode.ParseAndAnalyze(parameters + query, workspace).GetDiagnostics();
  return Array.from({ length: found.Count }, (_, index) => found.getItem(index).Message);
}

if (faultsOf('AppTraces | where Misspelt > 1').length === 0) {
  throw new Error('The checker passes a query that is wrong.');
}

const folder = new URL('bicep/alerts/', import.meta.url);
for (const file of readdirSync(folder)) {
  const faults = faultsOf(readFileSync(new URL(file, folder), 'utf8'));
  console.log(`${file}: ${faults.join(' ') || 'ok'}`);
  process.exitCode ||= faults.length;
}
