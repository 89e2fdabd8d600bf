// Imports point one way. Each layer lists all that it may import, beside itself and the loose files in src/.
const base = ['src/market', 'src/planning', 'src/protocol'];
const engine = [...base, 'agents', 'src/simulation', 'src/log', 'src/scenario'];
const layers = {
  'src/market': [],
  'src/planning': ['src/market'],
  'src/protocol': ['src/market'],
  agents: ['src/market', 'src/protocol'],
  'src/simulation': base,
  'src/log': ['src/market', 'src/protocol'],
  'src/scenario': engine,
  'src/stress': engine,
  'src/sweep': engine,
  'src/report': [...engine, 'src/sweep'],
};

// A user's module imports "datamarket", so the loader hands it the public API.
const loader = '^src/scenario/input/module\\.ts$';

module.exports = {
  forbidden: [
    ...Object.entries(layers).map(([layer, allowed]) => ({
      name: `${layer.replace('src/', '')}-layer`,
      severity: 'error',
      from: { path: `^${layer}/` },
      to: { path: '^(agents|src/[^/]+)/', pathNot: `^(${[layer, ...allowed].join('|')})/` },
    })),
    {
      name: 'loose-files-are-leaves',
      severity: 'error',
      from: { path: '^src/(?!index)[^/]+$' },
      to: { path: '^(agents|src/[^/]+)/' },
    },
    {
      name: 'index-is-for-users',
      severity: 'error',
      from: { pathNot: ['^src/cli/', loader] },
      to: { path: '^src/index\\.ts$' },
    },
    {
      name: 'market-is-pure',
      severity: 'error',
      from: { path: '^src/market/' },
      to: { pathNot: '^src/' },
    },
    {
      name: 'no-cycles',
      severity: 'error',
      from: {},
      to: { circular: true, viaOnly: { pathNot: '^src/index\\.ts$', dependencyTypesNot: ['type-only'] } },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default'] },
  },
};
